package dev.pjs.infrastructure.jackson3;

import dev.pjs.priority.Priority;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.util.NameTransformer;

/** Wraps Jackson's writer of a member that has {@code @JsonPriority}, and records which values it wrote. */
final class PriorityPropertyWriter extends BeanPropertyWriter {
    private final BeanPropertyWriter writer;
    private final Priority priority;

    private PriorityPropertyWriter(BeanPropertyWriter writer, Priority priority) {
        super(writer);
        this.writer = writer;
        this.priority = priority;
    }

    /** Returns the writer unchanged if its member has no annotation. */
    static BeanPropertyWriter wrap(BeanPropertyWriter writer) {
        Priority priority = PriorityAnnotations.priorityOf(writer);
        if (priority == null) {
            return writer;
        }
        return writer instanceof AnyGetterWriter
                ? PriorityAnyGetterWriter.wrap(writer, priority)
                : new PriorityPropertyWriter(writer, priority);
    }

    @Override
    public void serializeAsProperty(Object bean, JsonGenerator json, SerializationContext context) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.serializeAsProperty(bean, json, context);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeAsElement(Object bean, JsonGenerator json, SerializationContext context) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.serializeAsElement(bean, json, context);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeAsOmittedProperty(Object bean, JsonGenerator json, SerializationContext context)
            throws Exception {
        writer.serializeAsOmittedProperty(bean, json, context);
    }

    @Override
    public void serializeAsOmittedElement(Object bean, JsonGenerator json, SerializationContext context)
            throws Exception {
        writer.serializeAsOmittedElement(bean, json, context);
    }

    @Override
    public BeanPropertyWriter rename(NameTransformer transformer) {
        return wrap(writer.rename(transformer));
    }

    @Override
    public void assignSerializer(ValueSerializer<Object> serializer) {
        writer.assignSerializer(serializer);
    }

    @Override
    public void assignNullSerializer(ValueSerializer<Object> serializer) {
        writer.assignNullSerializer(serializer);
    }

    @Override
    public void setNonTrivialBaseType(JavaType type) {
        writer.setNonTrivialBaseType(type);
    }

    @Override
    public void fixAccess(SerializationConfig config) {
        writer.fixAccess(config);
    }

    @Override
    public boolean hasSerializer() {
        return writer.hasSerializer();
    }

    @Override
    public boolean hasNullSerializer() {
        return writer.hasNullSerializer();
    }

    @Override
    public boolean isUnwrapping() {
        return writer.isUnwrapping();
    }
}
