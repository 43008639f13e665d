package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.SerializerFactory;
import com.fasterxml.jackson.databind.ser.impl.UnknownSerializer;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.priority.Priority;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes {@code null} for a value that comes later, and leaves with the {@link Recording} how to get it. */
final class LateSerializer extends JsonSerializer<Object> implements ContextualSerializer {
    private static final List<Class<?>> SOURCES = List.of(CompletionStage.class, Flow.Publisher.class, Supplier.class);

    private final JavaType type;
    private final @Nullable Outcome outcome;
    private final boolean isText;

    /** That of the result's type. It has to be known before the result, which may then never be computed. */
    private final @Nullable Priority priority;

    LateSerializer(JavaType type) {
        this(type, null, false, null);
    }

    private LateSerializer(JavaType type, @Nullable Outcome outcome, boolean isText, @Nullable Priority priority) {
        this.type = type;
        this.outcome = outcome;
        this.isText = isText;
        this.priority = priority;
    }

    /** A supplier that has JSON of its own, such as an enum or a bean, stays what it is to the user's mapper. */
    static boolean takes(JavaType type, SerializerFactory users, SerializerProvider provider)
            throws JsonMappingException {
        Class<?> source = sourceOf(type);
        if (source != Supplier.class) {
            return source != null || type.hasRawClass(Late.class);
        } else if (type.isInterface() || type.getRawClass().isSynthetic()) {
            return true;
        }
        JsonSerializer<Object> own = users.createSerializer(provider, type);
        return own instanceof UnknownSerializer
                || (own instanceof BeanSerializer && !own.properties().hasNext());
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property)
            throws JsonMappingException {
        JavaType result = resultOf(declared(property));
        boolean text = type.isTypeOrSubTypeOf(Flow.Publisher.class)
                && property != null
                && (result.isJavaLangObject() || result.isTypeOrSubTypeOf(CharSequence.class))
                && property.findPropertyFormat(provider.getConfig(), type.getRawClass())
                                .getShape()
                        == JsonFormat.Shape.STRING;
        Priority implied = Annotated.priorityOf(property) != null ? null : impliedBy(result, provider);
        return new LateSerializer(type, Outcome.of(result, property, provider), text, implied);
    }

    @Override
    public void serialize(Object source, JsonGenerator json, SerializerProvider provider) throws IOException {
        Recording recording = Recording.of(json);
        if (recording == null) {
            throw JsonMappingException.from(json, "a late value cannot be written into a tree or a buffer");
        } else if (outcome == null) {
            ((LateSerializer) createContextual(provider, null)).serialize(source, json, provider);
            return;
        }
        if (priority == null) {
            json.writeNull();
        } else {
            int run = Recording.open(json, priority);
            json.writeNull();
            Recording.close(json, run);
        }
        recording.late(json, late(source, outcome, recording.drafter));
    }

    /** The type id is that of the result. */
    @Override
    public void serializeWithType(Object source, JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
            throws IOException {
        serialize(source, json, provider);
    }

    @Override
    public JsonSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        throw new IllegalArgumentException("a late value cannot be @JsonUnwrapped: its names are not known in time");
    }

    @SuppressWarnings("unchecked") // an item that is no text fails its part
    private Late late(Object source, Outcome outcome, Drafter drafter) {
        Drafter parts = drafter.forPart();
        Function<@Nullable Object, Draft> toJson = result -> outcome.draft(result, parts);
        if (source instanceof CompletionStage<?> stage) {
            return Late.value(stage, toJson);
        } else if (source instanceof Flow.Publisher<?> items) {
            return isText ? Late.text((Flow.Publisher<CharSequence>) items) : Late.rows(items, toJson);
        }
        return source instanceof Supplier<?> work ? Late.lazy(work, drafter.executor(), toJson) : (Late) source;
    }

    /** The class of a lambda has no type arguments, so they are looked for in the member's type and its contents. */
    private JavaType declared(@Nullable BeanProperty property) {
        JavaType candidate = property == null ? null : property.getType();
        while (candidate != null && sourceOf(candidate) == null) {
            candidate = candidate.getContentType();
        }
        return candidate != null ? candidate : type;
    }

    private static @Nullable Priority impliedBy(JavaType result, SerializerProvider provider) {
        Priority own = Annotated.priorityOf(result, provider.getConfig());
        JavaType inside = sourceOf(result) != null ? resultOf(result) : result.getContentType();
        return own != null || inside == null ? own : Annotated.priorityOf(inside, provider.getConfig());
    }

    private static JavaType resultOf(JavaType late) {
        Class<?> source = sourceOf(late);
        return source == null
                ? TypeFactory.unknownType()
                : late.findSuperType(source).containedTypeOrUnknown(0);
    }

    private static @Nullable Class<?> sourceOf(JavaType type) {
        return SOURCES.stream().filter(type::isTypeOrSubTypeOf).findFirst().orElse(null);
    }
}
