package dev.pjs.infrastructure.jackson3;

import dev.pjs.priority.Priority;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.PropertyFilter;
import tools.jackson.databind.util.NameTransformer;

/** Like {@link PriorityPropertyWriter}, for an any-getter. Jackson and its filters test for this superclass. */
final class PriorityAnyGetterWriter extends AnyGetterWriter {
    private final AnyGetterWriter writer;
    private final Priority priority;

    private PriorityAnyGetterWriter(AnyGetterWriter writer, Priority priority) {
        super(writer, writer, writer.getMember(), null);
        this.writer = writer;
        this.priority = priority;
    }

    static BeanPropertyWriter wrap(BeanPropertyWriter anyGetter, Priority priority) {
        return new PriorityAnyGetterWriter((AnyGetterWriter) anyGetter, priority);
    }

    @Override
    public void getAndSerialize(Object bean, JsonGenerator json, SerializationContext context) throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.getAndSerialize(bean, json, context);
        DraftOutput.close(json, range);
    }

    @Override
    public void getAndFilter(Object bean, JsonGenerator json, SerializationContext context, PropertyFilter filter)
            throws Exception {
        int range = DraftOutput.open(json, priority);
        writer.getAndFilter(bean, json, context, filter);
        DraftOutput.close(json, range);
    }

    @Override
    public void resolve(SerializationContext context) {
        writer.resolve(context);
    }

    @Override
    public BeanPropertyWriter rename(NameTransformer transformer) {
        return PriorityPropertyWriter.wrap(writer.rename(transformer));
    }
}
