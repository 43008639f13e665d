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
 * The user's serializers, with those of annotated members and types wrapped, and with new ones for late values. Jackson asks
 * once for each type and keeps the answer. A modifier alone would miss every type with {@code @JsonSerialize(using)}.
 */
final class MarkingFactory extends SerializerFactory {
    private final SerializerFactory factory;

    private MarkingFactory(SerializerFactory factory) {
        this.factory = factory;
    }

    static SerializerFactory around(SerializerFactory users) {
        return new MarkingFactory(users.withSerializerModifier(new MarkMembers()));
    }

    @Override
    public JsonSerializer<Object> createSerializer(SerializerProvider provider, JavaType type)
            throws JsonMappingException {
        if (LateSerializer.takes(type, factory, provider)) {
            return new LateSerializer(type);
        }
        JsonSerializer<Object> serializer = factory.createSerializer(provider, type);
        Priority priority = Annotated.priorityOf(type, provider.getConfig());
        return priority == null ? serializer : new MarkedType(serializer, priority);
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
        return new MarkingFactory(factory.withAdditionalSerializers(more));
    }

    @Override
    public SerializerFactory withAdditionalKeySerializers(Serializers more) {
        return new MarkingFactory(factory.withAdditionalKeySerializers(more));
    }

    @Override
    public SerializerFactory withSerializerModifier(BeanSerializerModifier modifier) {
        return new MarkingFactory(factory.withSerializerModifier(modifier));
    }

    /** Acts in the last hook, when other modifiers have had their say and the writers for views have been made. */
    private static final class MarkMembers extends BeanSerializerModifier {
        private static final long serialVersionUID = 1;

        @Override
        public BeanSerializerBuilder updateBuilder(
                SerializationConfig config, BeanDescription bean, BeanSerializerBuilder builder) {
            builder.setProperties(builder.getProperties().stream()
                    .map(MarkedProperty::wrap)
                    .collect(Collectors.toCollection(ArrayList::new)));
            BeanPropertyWriter[] inViews = builder.getFilteredProperties();
            for (int i = 0; inViews != null && i < inViews.length; i++) {
                if (inViews[i] != null) {
                    inViews[i] = MarkedProperty.wrap(inViews[i]);
                }
            }
            return builder;
        }
    }
}
