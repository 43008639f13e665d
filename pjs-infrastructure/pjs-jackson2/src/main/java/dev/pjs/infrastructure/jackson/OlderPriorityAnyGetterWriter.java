package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.ser.AnyGetterWriter;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerBuilder;
import com.fasterxml.jackson.databind.ser.PropertyFilter;
import dev.pjs.priority.Priority;

/** {@link PriorityAnyGetterWriter} for Jackson before 2.19, where an any-getter is not one of a bean's properties. */
@SuppressWarnings("deprecation") // These are the only methods that those versions have.
final class OlderPriorityAnyGetterWriter extends AnyGetterWriter {
    private static final long serialVersionUID = 1;

    static final boolean IS_NEEDED = !BeanPropertyWriter.class.isAssignableFrom(AnyGetterWriter.class);

    private final AnyGetterWriter writer;
    private final transient Priority priority;

    private OlderPriorityAnyGetterWriter(AnyGetterWriter writer, AnnotatedMember accessor, Priority priority) {
        super(null, accessor, null);
        this.writer = writer;
        this.priority = priority;
    }

    static void wrapIn(BeanSerializerBuilder builder, BeanDescription bean) {
        AnnotatedMember accessor = bean.findAnyGetter();
        Priority priority = PriorityAnnotations.priorityOf(accessor);
        if (priority != null && builder.getAnyGetter() != null) {
            builder.setAnyGetter(new OlderPriorityAnyGetterWriter(builder.getAnyGetter(), accessor, priority));
        }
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
}
