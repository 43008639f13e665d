package dev.pjs.infrastructure.jackson3;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.ser.std.StdConvertingSerializer;
import tools.jackson.databind.util.Converter;

/** The serializer and the converter that annotations give to a late member's result. Either may be absent. */
record ResultHandlers(
        @Nullable ValueSerializer<?> serializer, @Nullable Converter<Object, Object> converter) {
    static final ResultHandlers NONE = new ResultHandlers(null, null);

    /** From {@code using}, {@code converter}, {@code @JsonRawValue} and their like. */
    static ResultHandlers ofValue(AnnotatedMember member, LateMemberIntrospector late, SerializationContext context) {
        return new ResultHandlers(
                context.serializerInstance(member, late.user.findSerializer(context.getConfig(), member)),
                context.converterInstance(member, late.user.findSerializationConverter(context.getConfig(), member)));
    }

    /** From {@code contentUsing} and {@code contentConverter}. */
    static ResultHandlers ofContent(AnnotatedMember member, LateMemberIntrospector late, SerializationContext context) {
        return new ResultHandlers(
                context.serializerInstance(member, late.user.findContentSerializer(context.getConfig(), member)),
                context.converterInstance(
                        member, late.user.findSerializationContentConverter(context.getConfig(), member)));
    }

    boolean isEmpty() {
        return serializer == null && converter == null;
    }

    ValueSerializer<?> serializerFor(BeanProperty property, SerializationContext context) {
        ValueSerializer<?> whole = converter == null
                ? serializer
                : new StdConvertingSerializer(
                        converter, converter.getOutputType(context.getTypeFactory()), serializer, property);
        return context.handlePrimaryContextualization(whole, property);
    }
}
