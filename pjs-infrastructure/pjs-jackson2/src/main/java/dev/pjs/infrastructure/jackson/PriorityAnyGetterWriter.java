package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.ser.AnyGetterWriter;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.PropertyFilter;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.priority.Priority;

/** Like {@link PriorityPropertyWriter}, for an any-getter. Jackson and its filters test for this superclass. */
final class PriorityAnyGetterWriter extends AnyGetterWriter {
    private static final long serialVersionUID = 1;

    private final AnyGetterWriter writer;
    private final transient Priority priority;

    private PriorityAnyGetterWriter(AnyGetterWriter writer, Priority priority) {
        super(writer, writer, writer.getMember(), null);
        this.writer = writer;
        this.priority = priority;
    }

    static BeanPropertyWriter wrap(BeanPropertyWriter anyGetter, Priority priority) {
        return new PriorityAnyGetterWriter((AnyGetterWriter) anyGetter, priority);
    }

    @Override
    public void getAndSerialize(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.getAndSerialize(bean, json, provider);
        DraftOutput.close(json, range);
    }

    @Override
    public void getAndFilter(Object bean, JsonGenerator json, SerializerProvider provider, PropertyFilter filter)
            throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.getAndFilter(bean, json, provider, filter);
        DraftOutput.close(json, range);
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
        writer.resolve(provider);
    }

    @Override
    public BeanPropertyWriter rename(NameTransformer transformer) {
        return PriorityPropertyWriter.wrap(writer.rename(transformer));
    }
}
