package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;
import dev.pjs.Pjs;
import dev.pjs.application.request.ObjectBinding;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.priority.JsonPriority;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.concurrent.Executor;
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
 * <p>A {@code CompletionStage}, a {@code Supplier} and a {@code Flow.Publisher} are late values, wherever they occur. A
 * publisher is an array, or a string if its member has {@code @JsonFormat(shape = STRING)}.
 *
 * <p>Immutable. Create one and share it, since it caches the serializer of each type.
 */
public final class PjsMapper implements ObjectBinding {
    private static final Pjs DEFAULTS = Pjs.of();

    private final ObjectMapper mapperCopy;
    private final ObjectWriter writer;
    private final Executor executor;

    private PjsMapper(ObjectMapper mapperCopy, ObjectWriter writer, Executor executor) {
        this.mapperCopy = mapperCopy;
        this.writer = writer;
        this.executor = executor;
    }

    /** Takes the configuration and modules that a mapper has now, and does not change it. */
    public static PjsMapper of(ObjectMapper mapper) {
        String format = mapper.getFactory().getFormatName();
        if (format != null && !format.equals(JsonFactory.FORMAT_NAME_JSON)) {
            throw new IllegalArgumentException("mapper: one that writes " + format + " (expected JSON)");
        }
        // Not copy(), which a subclass of ObjectMapper refuses unless it overrides that.
        ObjectMapper mapperCopy = new ObjectMapper(
                        mapper.getFactory(),
                        ((DefaultSerializerProvider) mapper.getSerializerProvider()).copy(),
                        (DefaultDeserializationContext) mapper.getDeserializationContext())
                .setConfig(mapper.getSerializationConfig())
                .setConfig(mapper.getDeserializationConfig())
                .setTypeFactory(mapper.getTypeFactory())
                .setInjectableValues(mapper.getInjectableValues())
                .setSerializerFactory(PrioritySerializerFactory.wrap(mapper.getSerializerFactory()));
        return new PjsMapper(mapperCopy, mapperCopy.writer(), SupplierExecutor.SHARED);
    }

    /**
     * A copy with a view, filters, attributes or a root type, such as {@code writer -> writer.withView(Staff.class)}.
     * Cheap enough for each request.
     */
    public PjsMapper withWriter(UnaryOperator<ObjectWriter> change) {
        return new PjsMapper(mapperCopy, Objects.requireNonNull(change.apply(writer), "writer"), executor);
    }

    /**
     * A copy with another executor for suppliers. The default is shared, with up to 64 threads and 10,000 waiting tasks. A
     * rejected task fails its late value.
     */
    public PjsMapper withExecutor(Executor value) {
        return new PjsMapper(mapperCopy, writer, Objects.requireNonNull(value, "executor"));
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
        return new DraftWriter(mapperCopy, writer, executor, limits).draft(value);
    }

    @Override
    public <T> T read(Document body, Class<T> type) {
        return RequestBodyReader.read(mapperCopy, body, type);
    }
}
