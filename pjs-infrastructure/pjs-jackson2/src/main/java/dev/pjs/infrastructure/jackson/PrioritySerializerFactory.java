package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerBuilder;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.SerializerFactory;
import com.fasterxml.jackson.databind.ser.Serializers;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.priority.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the user's serializer factory, to track annotated members and types and to add serializers for late values.
 * Jackson calls it once for each type and caches the result. A {@link BeanSerializerModifier} alone would miss every
 * type with {@code @JsonSerialize(using)}.
 */
final class PrioritySerializerFactory extends SerializerFactory {
    private final SerializerFactory factory;
    private final LateMemberIntrospector late;

    private PrioritySerializerFactory(SerializerFactory factory, LateMemberIntrospector late) {
        this.factory = factory;
        this.late = late;
    }

    static SerializerFactory wrap(SerializerFactory delegate, LateMemberIntrospector late) {
        return new PrioritySerializerFactory(delegate.withSerializerModifier(new PriorityPropertyModifier(late)), late);
    }

    @Override
    public JsonSerializer<Object> createSerializer(SerializerProvider provider, JavaType type)
            throws JsonMappingException {
        if (late.types.includes(type.getRawClass()) && !hasJsonOfItsOwn(type, provider)) {
            return new LateSerializer(late, type, null);
        }
        JsonSerializer<Object> serializer = factory.createSerializer(provider, type);
        Priority priority = PriorityAnnotations.priorityOf(type, provider);
        return priority == null ? serializer : new PriorityTypeSerializer(serializer, priority);
    }

    @Override
    public @Nullable TypeSerializer createTypeSerializer(SerializationConfig config, JavaType type)
            throws JsonMappingException {
        return factory.createTypeSerializer(config, type);
    }

    @Override
    public JsonSerializer<Object> createKeySerializer(
            SerializerProvider provider, JavaType type, JsonSerializer<Object> fallback) throws JsonMappingException {
        return factory.createKeySerializer(provider, type, fallback);
    }

    @Override
    @Deprecated
    public JsonSerializer<Object> createKeySerializer(
            SerializationConfig config, JavaType type, JsonSerializer<Object> fallback) throws JsonMappingException {
        return factory.createKeySerializer(config, type, fallback);
    }

    @Override
    public SerializerFactory withAdditionalSerializers(Serializers more) {
        return new PrioritySerializerFactory(factory.withAdditionalSerializers(more), late);
    }

    @Override
    public SerializerFactory withAdditionalKeySerializers(Serializers more) {
        return new PrioritySerializerFactory(factory.withAdditionalKeySerializers(more), late);
    }

    @Override
    public SerializerFactory withSerializerModifier(BeanSerializerModifier modifier) {
        return new PrioritySerializerFactory(factory.withSerializerModifier(modifier), late);
    }

    /**
     * Whether a module or an annotation says how to write a late type, or it is a supplier that is data as well. Jackson
     * falls back on writing a bean, with such members as {@code done}, only if nothing else applies.
     */
    private boolean hasJsonOfItsOwn(JavaType type, SerializerProvider provider) throws JsonMappingException {
        BeanProbe probe = new BeanProbe();
        factory.withSerializerModifier(probe).createSerializer(provider, type);
        return !probe.isBean
                || (late.types.mayBeData(type.getRawClass())
                        && (probe.hasProperties || type.isTypeOrSubTypeOf(Iterable.class)));
    }

    /** Notes that Jackson has begun to make a bean serializer, and spares it the rest. */
    private static final class BeanProbe extends BeanSerializerModifier {
        private static final long serialVersionUID = 1;

        boolean isBean;
        boolean hasProperties;

        @Override
        public List<BeanPropertyWriter> changeProperties(
                SerializationConfig config, BeanDescription bean, List<BeanPropertyWriter> properties) {
            isBean = true;
            hasProperties = !properties.isEmpty() || bean.findAnyGetter() != null;
            return new ArrayList<>();
        }
    }

    /** Uses Jackson's last hook, after other modifiers have run and the writers for views have been created. */
    private static final class PriorityPropertyModifier extends BeanSerializerModifier {
        private static final long serialVersionUID = 1;

        private final LateMemberIntrospector late;

        PriorityPropertyModifier(LateMemberIntrospector late) {
            this.late = late;
        }

        @Override
        public BeanSerializerBuilder updateBuilder(
                SerializationConfig config, BeanDescription bean, BeanSerializerBuilder builder) {
            builder.getProperties().forEach(writer -> checkAssignedSerializer(writer));
            builder.setProperties(builder.getProperties().stream()
                    .map(PriorityPropertyWriter::wrap)
                    .collect(Collectors.toCollection(ArrayList::new)));
            BeanPropertyWriter[] inViews = builder.getFilteredProperties();
            for (int i = 0; inViews != null && i < inViews.length; i++) {
                if (inViews[i] != null) {
                    inViews[i] = PriorityPropertyWriter.wrap(inViews[i]);
                }
            }
            if (OlderPriorityAnyGetterWriter.IS_NEEDED) {
                OlderPriorityAnyGetterWriter.wrapIn(builder, bean);
            }
            return builder;
        }

        private void checkAssignedSerializer(BeanPropertyWriter writer) {
            JsonSerializer<?> serializer = writer.getSerializer();
            if (serializer != null
                    && writer.getMember() != null
                    && late.isLate(writer.getType())
                    && !late.takesSource(serializer)
                    && late.findSerializer(writer.getMember()) == null) {
                throw MapperErrors.assignedSerializer(writer.getMember().getFullName(), serializer.getClass());
            }
        }
    }
}
