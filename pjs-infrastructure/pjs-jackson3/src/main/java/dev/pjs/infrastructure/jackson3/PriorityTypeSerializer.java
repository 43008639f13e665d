package dev.pjs.infrastructure.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.pjs.priority.Priority;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.std.StdContainerSerializer;
import tools.jackson.databind.util.NameTransformer;

/**
 * Wraps Jackson's serializer of a type that has {@code @JsonPriority}, and records which values it wrote. It extends
 * {@link StdContainerSerializer} because Jackson passes a member's {@code @JsonTypeInfo} to no other kind of serializer.
 */
final class PriorityTypeSerializer extends StdContainerSerializer<Object> {
    private final ValueSerializer<Object> serializer;
    private final Priority priority;

    @SuppressWarnings("unchecked") // it is only given what Jackson would give the other
    PriorityTypeSerializer(ValueSerializer<?> serializer, Priority priority) {
        super(Object.class);
        this.serializer = (ValueSerializer<Object>) serializer;
        this.priority = priority;
    }

    private PriorityTypeSerializer wrap(ValueSerializer<?> other) {
        return new PriorityTypeSerializer(other, priority);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
        int range = DraftOutput.open(json, priority);
        serializer.serialize(value, json, context);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeWithType(
            Object value, JsonGenerator json, SerializationContext context, TypeSerializer types) {
        int range = DraftOutput.open(json, priority);
        serializer.serializeWithType(value, json, context, types);
        DraftOutput.close(json, range);
    }

    /** A member's own annotation overrides that of its type, so such a member gets the unwrapped serializer. */
    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
        ValueSerializer<?> contextual = context.handlePrimaryContextualization(serializer, property);
        return PriorityAnnotations.priorityOf(property) != null ? contextual : wrap(contextual);
    }

    @Override
    public void resolve(SerializationContext context) {
        serializer.resolve(context);
    }

    @Override
    public ValueSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        return wrap(serializer.unwrappingSerializer(transformer));
    }

    @Override
    public ValueSerializer<?> withFilterId(Object filterId) {
        return wrap(serializer.withFilterId(filterId));
    }

    @Override
    public ValueSerializer<?> withIgnoredProperties(Set<String> names) {
        return wrap(serializer.withIgnoredProperties(names));
    }

    @Override
    public @Nullable ValueSerializer<?> withFormatOverrides(SerializationConfig config, JsonFormat.Value overrides) {
        ValueSerializer<?> changed = serializer.withFormatOverrides(config, overrides);
        return changed == null ? null : wrap(changed);
    }

    @Override
    protected StdContainerSerializer<?> _withValueTypeSerializer(TypeSerializer types) {
        return serializer instanceof StdContainerSerializer<?> container
                ? wrap(container.withValueTypeSerializer(types))
                : this;
    }

    @Override
    public @Nullable JavaType getContentType() {
        return serializer instanceof StdContainerSerializer<?> container ? container.getContentType() : null;
    }

    @Override
    public @Nullable ValueSerializer<?> getContentSerializer() {
        return serializer instanceof StdContainerSerializer<?> container ? container.getContentSerializer() : null;
    }

    @Override
    public boolean hasSingleElement(Object value) {
        return serializer instanceof StdContainerSerializer<Object> container && container.hasSingleElement(value);
    }

    @Override
    public boolean isEmpty(SerializationContext context, Object value) {
        return serializer.isEmpty(context, value);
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
