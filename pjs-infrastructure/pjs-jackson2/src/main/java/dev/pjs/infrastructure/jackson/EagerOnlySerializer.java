package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.application.binding.LateTypes;
import dev.pjs.application.binding.MapperErrors;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the serializer that an annotation gives to a member of type {@code Object}, and refuses late values. That
 * serializer would write the future or supplier itself.
 */
final class EagerOnlySerializer extends JsonSerializer<Object> implements ContextualSerializer {
    private final LateTypes types;
    private final AnnotatedMember member;

    /** The serializer. Until {@link #createContextual} has run, it may be only its class. */
    private final Object definition;

    EagerOnlySerializer(LateTypes types, AnnotatedMember member, Object definition) {
        this.types = types;
        this.member = member;
        this.definition = definition;
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property)
            throws JsonMappingException {
        JsonSerializer<?> serializer = provider.serializerInstance(member, definition);
        return new EagerOnlySerializer(types, member, provider.handlePrimaryContextualization(serializer, property));
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider) throws IOException {
        checked(value, json, provider).serialize(value, json, provider);
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator json, SerializerProvider provider, TypeSerializer typeIds)
            throws IOException {
        checked(value, json, provider).serializeWithType(value, json, provider, typeIds);
    }

    @Override
    public boolean isEmpty(SerializerProvider provider, Object value) {
        return definition instanceof JsonSerializer<?> ? serializer().isEmpty(provider, value) : value == null;
    }

    @Override
    public JsonSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        return new EagerOnlySerializer(types, member, serializer().unwrappingSerializer(transformer));
    }

    @Override
    public boolean isUnwrappingSerializer() {
        return serializer().isUnwrappingSerializer();
    }

    private JsonSerializer<Object> checked(Object value, JsonGenerator json, SerializerProvider provider)
            throws JsonMappingException {
        if (value != null && types.includes(value.getClass()) && !types.mayBeData(value.getClass())) {
            throw JsonMappingException.from(json, MapperErrors.UNDECLARED);
        }
        return definition instanceof JsonSerializer<?> ? serializer() : provider.serializerInstance(member, definition);
    }

    @SuppressWarnings("unchecked") // it is only given what Jackson would give it
    private JsonSerializer<Object> serializer() {
        return (JsonSerializer<Object>) definition;
    }
}
