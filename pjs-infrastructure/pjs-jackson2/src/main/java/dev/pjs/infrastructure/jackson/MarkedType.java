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
 * The serializer of an annotated type. The one that Jackson chose does all the writing, and this notes where it went. It
 * poses as a container's, since Jackson hands a member's {@code @JsonTypeInfo} to no other kind.
 */
final class MarkedType extends ContainerSerializer<Object> implements ContextualSerializer, ResolvableSerializer {
    private static final long serialVersionUID = 1;

    private final transient JsonSerializer<Object> serializer;
    private final transient Priority priority;

    @SuppressWarnings("unchecked") // it is only given what Jackson would give the other
    MarkedType(JsonSerializer<?> serializer, Priority priority) {
        super(Object.class);
        this.serializer = (JsonSerializer<Object>) serializer;
        this.priority = priority;
    }

    private MarkedType around(JsonSerializer<?> other) {
        return new MarkedType(other, priority);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider) throws IOException {
        int run = Recording.open(json, priority);
        serializer.serialize(value, json, provider);
        Recording.close(json, run);
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator json, SerializerProvider provider, TypeSerializer types)
            throws IOException {
        int run = Recording.open(json, priority);
        serializer.serializeWithType(value, json, provider, types);
        Recording.close(json, run);
    }

    /** Steps aside for a member that has an annotation of its own. */
    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property)
            throws JsonMappingException {
        JsonSerializer<?> fitted = provider.handlePrimaryContextualization(serializer, property);
        return Annotated.priorityOf(property) != null ? fitted : around(fitted);
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
        if (serializer instanceof ResolvableSerializer resolvable) {
            resolvable.resolve(provider);
        }
    }

    @Override
    public JsonSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        return around(serializer.unwrappingSerializer(transformer));
    }

    @Override
    public JsonSerializer<?> withFilterId(Object filterId) {
        return around(serializer.withFilterId(filterId));
    }

    @Override
    public JsonSerializer<?> withIgnoredProperties(Set<String> names) {
        return around(serializer.withIgnoredProperties(names));
    }

    @Override
    protected ContainerSerializer<?> _withValueTypeSerializer(TypeSerializer types) {
        return serializer instanceof ContainerSerializer<?> container
                ? around(container.withValueTypeSerializer(types))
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
