package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.ser.ResolvableSerializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.priority.Priority;
import java.io.IOException;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Wraps Jackson's serializer of a type that has {@code @JsonPriority}, and records which values it wrote. It extends
 * {@link ContainerSerializer} because Jackson passes a member's {@code @JsonTypeInfo} to no other kind of serializer.
 */
final class PriorityTypeSerializer extends ContainerSerializer<Object>
        implements ContextualSerializer, ResolvableSerializer {
    private static final long serialVersionUID = 1;

    private final transient JsonSerializer<Object> serializer;
    private final transient Priority priority;

    @SuppressWarnings("unchecked") // it is only given what Jackson would give the other
    PriorityTypeSerializer(JsonSerializer<?> serializer, Priority priority) {
        super(Object.class);
        this.serializer = (JsonSerializer<Object>) serializer;
        this.priority = priority;
    }

    private PriorityTypeSerializer wrap(JsonSerializer<?> other) {
        return new PriorityTypeSerializer(other, priority);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider) throws IOException {
        int range = DraftOutput.open(json, priority);
        serializer.serialize(value, json, provider);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator json, SerializerProvider provider, TypeSerializer types)
            throws IOException {
        int range = DraftOutput.open(json, priority);
        serializer.serializeWithType(value, json, provider, types);
        DraftOutput.close(json, range);
    }

    /** A member's own annotation overrides that of its type, so such a member gets the unwrapped serializer. */
    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property)
            throws JsonMappingException {
        JsonSerializer<?> contextual = provider.handlePrimaryContextualization(serializer, property);
        return PriorityAnnotations.priorityOf(property) != null ? contextual : wrap(contextual);
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
        if (serializer instanceof ResolvableSerializer resolvable) {
            resolvable.resolve(provider);
        }
    }

    @Override
    public JsonSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        return wrap(serializer.unwrappingSerializer(transformer));
    }

    @Override
    public JsonSerializer<?> withFilterId(Object filterId) {
        return wrap(serializer.withFilterId(filterId));
    }

    @Override
    public JsonSerializer<?> withIgnoredProperties(Set<String> names) {
        return wrap(serializer.withIgnoredProperties(names));
    }

    @Override
    protected ContainerSerializer<?> _withValueTypeSerializer(TypeSerializer types) {
        return serializer instanceof ContainerSerializer<?> container
                ? wrap(container.withValueTypeSerializer(types))
                : this;
    }

    @Override
    public @Nullable JavaType getContentType() {
        return serializer instanceof ContainerSerializer<?> container ? container.getContentType() : null;
    }

    @Override
    public @Nullable JsonSerializer<?> getContentSerializer() {
        return serializer instanceof ContainerSerializer<?> container ? container.getContentSerializer() : null;
    }

    @Override
    public boolean hasSingleElement(Object value) {
        return serializer instanceof ContainerSerializer<Object> container && container.hasSingleElement(value);
    }

    @Override
    public boolean isEmpty(SerializerProvider provider, Object value) {
        return serializer.isEmpty(provider, value);
    }

    @Override
    public boolean isUnwrappingSerializer() {
        return serializer.isUnwrappingSerializer();
    }

    @Override
    public boolean usesObjectId() {
        return serializer.usesObjectId();
    }

    @Override
    public Iterator<PropertyWriter> properties() {
        return serializer.properties();
    }
}
