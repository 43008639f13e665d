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
import dev.pjs.priority.Priority;
import java.util.ArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the user's serializer factory, to track annotated members and types and to add serializers for late values.
 * Jackson calls it once for each type and caches the result. A {@link BeanSerializerModifier} alone would miss every
 * type with {@code @JsonSerialize(using)}.
 */
final class PrioritySerializerFactory extends SerializerFactory {
    private final SerializerFactory factory;

    private PrioritySerializerFactory(SerializerFactory factory) {
        this.factory = factory;
    }

    static SerializerFactory wrap(SerializerFactory delegate) {
        return new PrioritySerializerFactory(delegate.withSerializerModifier(new PriorityPropertyModifier()));
    }

    @Override
    public JsonSerializer<Object> createSerializer(SerializerProvider provider, JavaType type)
            throws JsonMappingException {
        if (LateSerializer.handles(type, factory, provider)) {
            return new LateSerializer(type);
        }
        JsonSerializer<Object> serializer = factory.createSerializer(provider, type);
        Priority priority = PriorityAnnotations.priorityOf(type, provider.getConfig());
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
        return new PrioritySerializerFactory(factory.withAdditionalSerializers(more));
    }

    @Override
    public SerializerFactory withAdditionalKeySerializers(Serializers more) {
        return new PrioritySerializerFactory(factory.withAdditionalKeySerializers(more));
    }

    @Override
    public SerializerFactory withSerializerModifier(BeanSerializerModifier modifier) {
        return new PrioritySerializerFactory(factory.withSerializerModifier(modifier));
    }

    /** Uses Jackson's last hook, after other modifiers have run and the writers for views have been created. */
    private static final class PriorityPropertyModifier extends BeanSerializerModifier {
        private static final long serialVersionUID = 1;

        @Override
        public BeanSerializerBuilder updateBuilder(
                SerializationConfig config, BeanDescription bean, BeanSerializerBuilder builder) {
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
    }
}
