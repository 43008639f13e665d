package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.ser.AnyGetterWriter;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.priority.Priority;

/** Wraps Jackson's writer of a member that has {@code @JsonPriority}, and records which values it wrote. */
final class PriorityPropertyWriter extends BeanPropertyWriter {
    private static final long serialVersionUID = 1;

    private final BeanPropertyWriter writer;
    private final transient Priority priority;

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
    public void serializeAsField(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.serializeAsField(bean, json, provider);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeAsElement(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.serializeAsElement(bean, json, provider);
        DraftOutput.close(json, range);
    }

    @Override
    public void serializeAsOmittedField(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        writer.serializeAsOmittedField(bean, json, provider);
    }

    @Override
    public void serializeAsPlaceholder(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        writer.serializeAsPlaceholder(bean, json, provider);
    }

    @Override
    public BeanPropertyWriter rename(NameTransformer transformer) {
        return wrap(writer.rename(transformer));
    }

    @Override
    public void assignSerializer(JsonSerializer<Object> serializer) {
        writer.assignSerializer(serializer);
    }

    @Override
    public void assignNullSerializer(JsonSerializer<Object> serializer) {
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
