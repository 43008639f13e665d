package dev.pjs.infrastructure.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.priority.Priority;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializerBuilder;
import tools.jackson.databind.ser.SerializerFactory;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Wraps the user's serializer factory, to track annotated members and types and to add serializers for late values.
 * Jackson calls it once for each type and caches the result. A {@link ValueSerializerModifier} alone would miss every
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
    public ValueSerializer<Object> createSerializer(
            SerializationContext context,
            JavaType type,
            BeanDescription.Supplier bean,
            JsonFormat.@Nullable Value overrides) {
        if (late.types.includes(type.getRawClass()) && !hasJsonOfItsOwn(type, bean, context)) {
            return new LateSerializer(late, type, null);
        }
        ValueSerializer<Object> serializer = factory.createSerializer(context, type, bean, overrides);
        Priority priority = PriorityAnnotations.priorityOf(type, context);
        return priority == null ? serializer : new PriorityTypeSerializer(serializer, priority);
    }

    @Override
    public ValueSerializer<Object> createKeySerializer(SerializationContext context, JavaType type) {
        return factory.createKeySerializer(context, type);
    }

    @Override
    public ValueSerializer<Object> getDefaultNullKeySerializer() {
        return factory.getDefaultNullKeySerializer();
    }

    @Override
    public ValueSerializer<Object> getDefaultNullValueSerializer() {
        return factory.getDefaultNullValueSerializer();
    }

    @Override
    public SerializerFactory withNullKeySerializer(ValueSerializer<?> serializer) {
        return new PrioritySerializerFactory(factory.withNullKeySerializer(serializer), late);
    }

    @Override
    public SerializerFactory withNullValueSerializer(ValueSerializer<?> serializer) {
        return new PrioritySerializerFactory(factory.withNullValueSerializer(serializer), late);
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
    public SerializerFactory withSerializerModifier(ValueSerializerModifier modifier) {
        return new PrioritySerializerFactory(factory.withSerializerModifier(modifier), late);
    }

    /**
     * Whether a module or an annotation says how to write a late type, or it is a supplier that is data as well. Jackson
     * falls back on writing a bean, with such members as {@code done}, only if nothing else applies.
     */
    private boolean hasJsonOfItsOwn(JavaType type, BeanDescription.Supplier bean, SerializationContext context) {
        BeanProbe probe = new BeanProbe();
        factory.withSerializerModifier(probe).createSerializer(context, type, bean, null);
        return !probe.isBean
                || (late.types.mayBeData(type.getRawClass())
                        && (probe.hasProperties || type.isTypeOrSubTypeOf(Iterable.class)));
    }

    /** Notes that Jackson has begun to make a bean serializer, and spares it the rest. */
    private static final class BeanProbe extends ValueSerializerModifier {
        private static final long serialVersionUID = 1;

        boolean isBean;
        boolean hasProperties;

        @Override
        public List<BeanPropertyWriter> changeProperties(
                SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> properties) {
            isBean = true;
            hasProperties = !properties.isEmpty() || bean.get().findAnyGetter() != null;
            return new ArrayList<>();
        }
    }

    /** Uses Jackson's last hook, after other modifiers have run and the writers for views have been created. */
    private static final class PriorityPropertyModifier extends ValueSerializerModifier {
        private static final long serialVersionUID = 1;

        private final LateMemberIntrospector late;

        PriorityPropertyModifier(LateMemberIntrospector late) {
            this.late = late;
        }

        @Override
        public BeanSerializerBuilder updateBuilder(
                SerializationConfig config, BeanDescription.Supplier bean, BeanSerializerBuilder builder) {
            builder.getProperties().forEach(writer -> checkAssignedSerializer(config, writer));
            builder.setProperties(builder.getProperties().stream()
                    .map(PriorityPropertyWriter::wrap)
                    .collect(Collectors.toCollection(ArrayList::new)));
            BeanPropertyWriter[] inViews = builder.getFilteredProperties();
            for (int i = 0; inViews != null && i < inViews.length; i++) {
                if (inViews[i] != null) {
                    inViews[i] = PriorityPropertyWriter.wrap(inViews[i]);
                }
            }
            return builder;
        }

        private void checkAssignedSerializer(SerializationConfig config, BeanPropertyWriter writer) {
            ValueSerializer<?> serializer = writer.getSerializer();
            if (serializer != null
                    && writer.getMember() != null
                    && late.isLate(writer.getType())
                    && !late.takesSource(serializer)
                    && late.findSerializer(config, writer.getMember()) == null) {
                throw MapperErrors.assignedSerializer(writer.getMember().getFullName(), serializer.getClass());
            }
        }
    }
}
