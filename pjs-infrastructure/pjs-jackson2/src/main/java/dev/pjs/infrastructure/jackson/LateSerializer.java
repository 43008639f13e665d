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

/** Writes {@code null} as the placeholder of a late value, and registers its source with the {@link DraftOutput}. */
final class LateSerializer extends JsonSerializer<Object> implements ContextualSerializer {
    private static final List<Class<?>> SOURCES = List.of(CompletionStage.class, Flow.Publisher.class, Supplier.class);

    private final JavaType type;
    private final @Nullable LateResultWriter resultWriter;
    private final boolean isText;

    /**
     * The priority of the result's declared type. It is needed up front, to decide whether to compute the result at
     * all.
     */
    private final @Nullable Priority priority;

    LateSerializer(JavaType type) {
        this(type, null, false, null);
    }

    private LateSerializer(
            JavaType type, @Nullable LateResultWriter resultWriter, boolean isText, @Nullable Priority priority) {
        this.type = type;
        this.resultWriter = resultWriter;
        this.isText = isText;
        this.priority = priority;
    }

    /**
     * Whether a type is a late value. A supplier that Jackson can serialize by itself, such as an enum or a bean, is
     * not.
     */
    static boolean handles(JavaType type, SerializerFactory delegate, SerializerProvider provider)
            throws JsonMappingException {
        Class<?> source = sourceOf(type);
        if (source != Supplier.class) {
            return source != null || type.hasRawClass(Late.class);
        } else if (type.isInterface() || type.getRawClass().isSynthetic()) {
            return true;
        }
        JsonSerializer<Object> own = delegate.createSerializer(provider, type);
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
        Priority implied = PriorityAnnotations.priorityOf(property) != null ? null : impliedBy(result, provider);
        return new LateSerializer(type, LateResultWriter.of(result, property, provider), text, implied);
    }

    @Override
    public void serialize(Object source, JsonGenerator json, SerializerProvider provider) throws IOException {
        DraftOutput output = DraftOutput.of(json);
        if (output == null) {
            throw JsonMappingException.from(json, "a late value cannot be written into a tree or a buffer");
        } else if (resultWriter == null) {
            ((LateSerializer) createContextual(provider, null)).serialize(source, json, provider);
            return;
        }
        if (priority == null) {
            json.writeNull();
        } else {
            int range = DraftOutput.open(json, priority);
            json.writeNull();
            DraftOutput.close(json, range);
        }
        output.late(json, late(source, resultWriter, output.draftWriter));
    }

    /** Writes no type id for the placeholder, since the result will carry its own. */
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
    private Late late(Object source, LateResultWriter resultWriter, DraftWriter draftWriter) {
        DraftWriter nested = draftWriter.forLateValue();
        Function<@Nullable Object, Draft> toJson = result -> resultWriter.draft(result, nested);
        if (source instanceof CompletionStage<?> stage) {
            return Late.value(stage, toJson);
        } else if (source instanceof Flow.Publisher<?> items) {
            return isText ? Late.text((Flow.Publisher<CharSequence>) items) : Late.rows(items, toJson);
        }
        return source instanceof Supplier<?> work ? Late.lazy(work, draftWriter.executor(), toJson) : (Late) source;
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
        Priority own = PriorityAnnotations.priorityOf(result, provider.getConfig());
        JavaType inside = sourceOf(result) != null ? resultOf(result) : result.getContentType();
        return own != null || inside == null ? own : PriorityAnnotations.priorityOf(inside, provider.getConfig());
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
