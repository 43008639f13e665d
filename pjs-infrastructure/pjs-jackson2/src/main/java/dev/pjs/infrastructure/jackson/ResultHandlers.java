package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.util.Converter;
import org.jspecify.annotations.Nullable;

/** The serializer and the converter that annotations give to a late member's result. Either may be absent. */
record ResultHandlers(
        @Nullable JsonSerializer<?> serializer, @Nullable Converter<Object, Object> converter) {
    static final ResultHandlers NONE = new ResultHandlers(null, null);

    /** From {@code using}, {@code converter}, {@code @JsonRawValue} and their like. */
    static ResultHandlers ofValue(AnnotatedMember member, LateMemberIntrospector late, SerializerProvider provider)
            throws JsonMappingException {
        return new ResultHandlers(
                provider.serializerInstance(member, late.user.findSerializer(member)),
                provider.converterInstance(member, late.user.findSerializationConverter(member)));
    }

    /** From {@code contentUsing} and {@code contentConverter}. */
    static ResultHandlers ofContent(AnnotatedMember member, LateMemberIntrospector late, SerializerProvider provider)
            throws JsonMappingException {
        return new ResultHandlers(
                provider.serializerInstance(member, late.user.findContentSerializer(member)),
                provider.converterInstance(member, late.user.findSerializationContentConverter(member)));
    }

    boolean isEmpty() {
        return serializer == null && converter == null;
    }

    JsonSerializer<?> serializerFor(BeanProperty property, SerializerProvider provider) throws JsonMappingException {
        JsonSerializer<?> whole = converter == null
                ? serializer
                : new StdDelegatingSerializer(
                        converter, converter.getOutputType(provider.getTypeFactory()), serializer);
        return provider.handlePrimaryContextualization(whole, property);
    }
}
