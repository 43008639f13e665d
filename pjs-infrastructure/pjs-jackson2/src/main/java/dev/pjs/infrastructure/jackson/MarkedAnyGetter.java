package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.ser.AnyGetterWriter;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.PropertyFilter;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.priority.Priority;

/** As {@link MarkedProperty}, for an any-getter, which Jackson and its filters know by its class. */
final class MarkedAnyGetter extends AnyGetterWriter {
    private static final long serialVersionUID = 1;

    private final AnyGetterWriter writer;
    private final transient Priority priority;

    MarkedAnyGetter(AnyGetterWriter writer, Priority priority) {
        super(writer, writer, writer.getMember(), null);
        this.writer = writer;
        this.priority = priority;
    }

    @Override
    public void getAndSerialize(Object bean, JsonGenerator json, SerializerProvider provider) throws Exception {
        int run = Recording.open(json, priority);
        writer.getAndSerialize(bean, json, provider);
        Recording.close(json, run);
    }

    @Override
    public void getAndFilter(Object bean, JsonGenerator json, SerializerProvider provider, PropertyFilter filter)
            throws Exception {
        int run = Recording.open(json, priority);
        writer.getAndFilter(bean, json, provider, filter);
        Recording.close(json, run);
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
        writer.resolve(provider);
    }

    @Override
    public BeanPropertyWriter rename(NameTransformer transformer) {
        return MarkedProperty.wrap(writer.rename(transformer));
    }
}
