package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.LateTypes;
import dev.pjs.application.binding.MapperErrors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.util.NameTransformer;

/**
 * Wraps the serializer that an annotation gives to a member of type {@code Object}, and refuses late values. That
 * serializer would write the future or supplier itself.
 */
final class EagerOnlySerializer extends ValueSerializer<Object> {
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
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
        ValueSerializer<?> serializer = context.serializerInstance(member, definition);
        return new EagerOnlySerializer(types, member, context.handlePrimaryContextualization(serializer, property));
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
        checked(value, json, context).serialize(value, json, context);
    }

    @Override
    public void serializeWithType(
            Object value, JsonGenerator json, SerializationContext context, TypeSerializer typeIds) {
        checked(value, json, context).serializeWithType(value, json, context, typeIds);
    }

    @Override
    public boolean isEmpty(SerializationContext context, Object value) {
        return definition instanceof ValueSerializer<?> ? serializer().isEmpty(context, value) : value == null;
    }

    @Override
    public ValueSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        return new EagerOnlySerializer(types, member, serializer().unwrappingSerializer(transformer));
    }

    @Override
    public boolean isUnwrappingSerializer() {
        return serializer().isUnwrappingSerializer();
    }

    private ValueSerializer<Object> checked(Object value, JsonGenerator json, SerializationContext context) {
        if (value != null && types.includes(value.getClass()) && !types.mayBeData(value.getClass())) {
            throw DatabindException.from(json, MapperErrors.UNDECLARED);
        }
        return definition instanceof ValueSerializer<?> ? serializer() : context.serializerInstance(member, definition);
    }

    @SuppressWarnings("unchecked") // it is only given what Jackson would give it
    private ValueSerializer<Object> serializer() {
        return (ValueSerializer<Object>) definition;
    }
}
