package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotationIntrospectorPair;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.Converter;
import dev.pjs.application.binding.LateType;
import dev.pjs.application.binding.LateTypes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Jackson from applying a late member's serializer, converter and {@code as} type to the future or supplier itself.
 * They are meant for the result, and {@link LateResultWriter} reads them from the user's introspector. One that is
 * declared for a late type, such as a serializer of {@code CompletableFuture}, is left to Jackson.
 */
final class LateMemberIntrospector extends AnnotationIntrospectorPair {
    private static final long serialVersionUID = 1;

    final AnnotationIntrospector user;
    final transient LateTypes types;

    LateMemberIntrospector(AnnotationIntrospector user, LateTypes types) {
        super(user, nopInstance());
        this.user = user;
        this.types = types;
    }

    @Override
    public @Nullable Object findSerializer(Annotated annotated) {
        Object serializer = user.findSerializer(annotated);
        if (!(annotated instanceof AnnotatedMember member) || takesSource(serializer)) {
            return serializer;
        } else if (!isLate(member.getType())) {
            return member.getType().isJavaLangObject() ? guarded(member, serializer) : serializer;
        }
        Object converter = user.findSerializationConverter(member);
        if (takesSource(converter)) {
            return serializer;
        }
        // Jackson gives the serializer of a @JsonValue the property of the enclosing object, so this one keeps its
        // member.
        boolean isAnnotatedValue =
                Boolean.TRUE.equals(user.hasAsValue(member)) && member.hasAnnotation(JsonSerialize.class);
        return serializer != null || converter != null || isAnnotatedValue
                ? new LateSerializer(this, member.getType(), member)
                : null;
    }

    @Override
    public @Nullable Object findSerializationConverter(Annotated annotated) {
        Object converter = user.findSerializationConverter(annotated);
        return annotated instanceof AnnotatedMember && isLate(annotated.getType()) && !takesSource(converter)
                ? null
                : converter;
    }

    @Override
    public @Nullable Object findContentSerializer(Annotated annotated) {
        Object serializer = user.findContentSerializer(annotated);
        if (serializer == null || !(annotated instanceof AnnotatedMember member) || takesSource(serializer)) {
            return serializer;
        }
        JavaType content = contentOf(member);
        if (isLate(content)) {
            return null;
        }
        return content.isJavaLangObject() ? guarded(member, serializer) : serializer;
    }

    @Override
    public @Nullable Object findSerializationContentConverter(AnnotatedMember member) {
        Object converter = user.findSerializationContentConverter(member);
        return converter != null && isLate(contentOf(member)) && !takesSource(converter) ? null : converter;
    }

    @Override
    public JavaType refineSerializationType(MapperConfig<?> config, Annotated annotated, JavaType type)
            throws JsonMappingException {
        return annotated instanceof AnnotatedMember && isLate(type)
                ? type
                : user.refineSerializationType(config, annotated, type);
    }

    /** Whether every value of a declared type is late. */
    boolean isLate(JavaType type) {
        return types.includes(type.getRawClass()) && !types.mayBeData(type.getRawClass());
    }

    /** The type of the result of a late type, or of each item. */
    JavaType resultOf(JavaType late) {
        LateType match = types.find(late.getRawClass());
        return match == null
                ? TypeFactory.unknownType()
                : late.findSuperType(match.type()).containedTypeOrUnknown(0);
    }

    /** Whether a serializer or a converter, or its class, is declared for a late type and not for a result. */
    boolean takesSource(@Nullable Object handler) {
        if (handler == null) {
            return false;
        }
        JavaType type =
                TypeFactory.defaultInstance().constructType(handler instanceof Class<?> own ? own : handler.getClass());
        JavaType base =
                type.findSuperType(type.isTypeOrSubTypeOf(Converter.class) ? Converter.class : JsonSerializer.class);
        return base != null && types.includes(base.containedTypeOrUnknown(0).getRawClass());
    }

    /** The element type of the container that a member is, or gives late. */
    private JavaType contentOf(AnnotatedMember member) {
        JavaType type = member.getType();
        while (isLate(type)) {
            type = resultOf(type);
        }
        return type.getContentType() == null ? TypeFactory.unknownType() : type.getContentType();
    }

    private @Nullable Object guarded(AnnotatedMember member, @Nullable Object serializer) {
        return serializer == null ? null : new EagerOnlySerializer(types, member, serializer);
    }
}
