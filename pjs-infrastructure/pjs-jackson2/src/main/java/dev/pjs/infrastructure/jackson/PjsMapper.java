package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.pjs.Pjs;
import dev.pjs.application.binding.LateFactory;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.application.request.ObjectBinding;
import dev.pjs.document.Document;
import dev.pjs.document.JsonBinding;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.PartFailedException;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.priority.JsonPriority;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Streams objects as your {@link ObjectMapper} writes them, in the order that {@link JsonPriority} gives.
 *
 * <pre>{@code
 * record Page(@JsonPriority(CRITICAL) String title, CompletableFuture<List<Order>> orders) {}
 *
 * PjsMapper pjs = PjsMapper.of(mapper);
 * pjs.writeTo(new Page("Sales", slowQuery()), out);
 * }</pre>
 *
 * <p>Futures, suppliers, callables and publishers are late values, wherever they occur, and so are Reactor's {@code Mono} and
 * {@code Flux}. A publisher is an array, or a string if its member has {@code @JsonFormat(shape = STRING)}.
 *
 * <p>Immutable. Create one and share it, since it caches the serializer of each type.
 */
public final class PjsMapper implements ObjectBinding, JsonBinding {
    private static final Pjs DEFAULTS = Pjs.of();

    /** The user's configuration, from which the mapper for drafts is made again when a late type is added. */
    private final ObjectMapper original;

    private final ObjectMapper mapper;
    private final Function<ObjectWriter, ObjectWriter> writerChanges;
    private final ObjectWriter writer;
    private final LateFactory lateFactory;

    private PjsMapper(
            ObjectMapper original,
            ObjectMapper mapper,
            Function<ObjectWriter, ObjectWriter> writerChanges,
            ObjectWriter writer,
            LateFactory lateFactory) {
        this.original = original;
        this.mapper = mapper;
        this.writerChanges = writerChanges;
        this.writer = Objects.requireNonNull(writer, "writer");
        this.lateFactory = lateFactory;
    }

    /** Takes the configuration and modules that a mapper has now, and does not change it. */
    public static PjsMapper of(ObjectMapper mapper) {
        String format = mapper.getFactory().getFormatName();
        if (format != null && !format.equals(JsonFactory.FORMAT_NAME_JSON)) {
            throw new IllegalArgumentException("mapper: one that writes " + format + " (expected JSON)");
        }
        ObjectMapper original = MapperCopy.of(mapper);
        ObjectMapper forDrafts = MapperCopy.forDrafts(original, LateFactory.DEFAULT.types());
        return new PjsMapper(original, forDrafts, Function.identity(), forDrafts.writer(), LateFactory.DEFAULT);
    }

    /**
     * A copy with a view, filters, attributes or a root type, such as {@code writer -> writer.withView(Staff.class)}.
     * Cheap enough for each request.
     */
    public PjsMapper withWriter(UnaryOperator<ObjectWriter> change) {
        return new PjsMapper(original, mapper, writerChanges.andThen(change), change.apply(writer), lateFactory);
    }

    /**
     * A copy with another executor for suppliers. The default is shared, with up to 256 threads and 10,000 waiting tasks. A
     * rejected task fails its late value.
     */
    public PjsMapper withExecutor(Executor value) {
        return with(lateFactory.withExecutor(value));
    }

    /**
     * A copy that carries a request's context, such as its user or its log fields, to other threads. Each supplier, each
     * start of a late value and each serialization of a late result runs inside what the wrapper returns. Cheap enough for
     * each request.
     *
     * <p>The wrapper is called on any thread, so capture the context before. What it returns must set the context, run the
     * task on the same thread, and restore what was there.
     */
    public PjsMapper withContext(UnaryOperator<Runnable> wrapper) {
        return with(lateFactory.withContext(wrapper));
    }

    /**
     * A copy for which instances of a class are late values with one result, whose type is the class's first type argument.
     * {@code start} is called only if the reader wants the value, and must not block. The stage is cancelled if the reader
     * leaves.
     *
     * <p>A new class empties the cache of serializers, so add it once. Another function for a class that is late already is
     * cheap enough for each request.
     */
    public <S> PjsMapper withLateValue(Class<? super S> type, Function<S, ? extends CompletionStage<?>> start) {
        return with(lateFactory.withValue(type, start));
    }

    /** As {@link #withLateValue}, for a class that gives any number of items. It is written as a {@link Flow.Publisher} is. */
    public <S> PjsMapper withLateItems(Class<? super S> type, Function<S, ? extends Flow.Publisher<?>> toPublisher) {
        return with(lateFactory.withItems(type, toPublisher));
    }

    /** Whether instances of a class are late values, unless the mapper has JSON of its own for them. */
    @Internal
    public boolean isLate(Class<?> type) {
        return lateFactory.types().includes(type);
    }

    private PjsMapper with(LateFactory changed) {
        if (changed.types().hasSameClassesAs(lateFactory.types())) {
            return new PjsMapper(original, mapper, writerChanges, writer, changed);
        }
        ObjectMapper forDrafts = MapperCopy.forDrafts(original, changed.types());
        return new PjsMapper(original, forDrafts, writerChanges, writerChanges.apply(forDrafts.writer()), changed);
    }

    /** Writes an object's frames as NDJSON, waiting for its late values. Leaves the stream open. */
    public void writeTo(@Nullable Object value, OutputStream out) throws IOException {
        Draft draft = draft(value);
        if (draft.whole().isPresent()) {
            DEFAULTS.plan(draft).writeTo(out);
        } else {
            DEFAULTS.stream(draft).writeTo(out);
        }
    }

    /**
     * The frames of an object without late values, which can be shared and resumed.
     *
     * @throws IllegalArgumentException if it has a late value
     */
    public Plan plan(@Nullable Object value) {
        return DEFAULTS.plan(draft(value));
    }

    /** The frames of any object, for one reader. */
    public LiveStream stream(@Nullable Object value) {
        return DEFAULTS.stream(draft(value));
    }

    /**
     * The whole of any object, for a client that wants plain JSON. Waits for its late values.
     *
     * @throws PartFailedException as soon as a late value fails, with its cause
     */
    public Document gather(@Nullable Object value) throws InterruptedException {
        return draft(value).gather();
    }

    /** As {@link #draft(Object, Limits)}, within {@link Limits#DEFAULT}. */
    public Draft draft(@Nullable Object value) {
        return draft(value, Limits.DEFAULT);
    }

    /**
     * Serializes an object without waiting for its late values, for a {@link Pjs} with your own rules or settings. The
     * other methods that take an object throw the same exceptions.
     *
     * @throws IllegalArgumentException if Jackson cannot write it; the message names the member
     * @throws LimitExceededException if it is too large or too deep
     */
    @Override
    public Draft draft(@Nullable Object value, Limits limits) {
        return new DraftWriter(mapper, writer, lateFactory, limits).draft(value);
    }

    @Override
    public <T> T read(Document body, Class<T> type) {
        return RequestBodyReader.read(original, body, type);
    }

    @Override
    public byte[] toJson(@Nullable Object value) {
        try {
            return writer.writeValueAsBytes(value);
        } catch (IOException failure) {
            throw MapperErrors.unwritable(failure);
        }
    }

    @Override
    public @Nullable Object fromJson(byte[] json, Type type) {
        try {
            return original.readValue(json, original.constructType(type));
        } catch (IOException failure) {
            throw MapperErrors.unreadable(type.getTypeName(), failure);
        }
    }
}
