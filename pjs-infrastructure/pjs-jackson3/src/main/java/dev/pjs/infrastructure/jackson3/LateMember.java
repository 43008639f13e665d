package dev.pjs.infrastructure.jackson3;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.frame.Late;
import dev.pjs.infrastructure.jackson3.ResultProperty.Role;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializerFactory;

/**
 * What a member's declaration says about the result of its late value, or about each item. It is what Jackson would take
 * from a member of the result's type, or for a publisher from a list. What cannot be honoured is refused when this is made,
 * which is before any frame.
 *
 * @param isStatic whether a result is written as {@code type}, whatever its class
 * @param handlers for any result
 * @param scalarHandlers for a result without contents, which is itself the content of its source, as of an {@code Optional}
 * @param filter that of {@code @JsonInclude(CUSTOM)}; it equals the results that must not be sent
 */
record LateMember(
        JavaType type,
        @Nullable ResultProperty property,
        boolean isStatic,
        ResultHandlers handlers,
        ResultHandlers scalarHandlers,
        @Nullable ValueSerializer<Object> nullSerializer,
        @Nullable Object filter,
        @Nullable TypeSerializer typeIds,
        @Nullable TypeSerializer contentTypeIds) {

    /** For a late value that no member holds. {@code isDeclared} says that the caller gave its type for the root. */
    static LateMember unnamed(JavaType result, boolean isDeclared, SerializationContext context) {
        TypeSerializer typeIds = context.findTypeSerializer(result);
        boolean isStatic = typeIds == null && (isDeclared || context.isEnabled(MapperFeature.USE_STATIC_TYPING));
        return new LateMember(
                result, null, isStatic, ResultHandlers.NONE, ResultHandlers.NONE, null, null, typeIds, null);
    }

    static LateMember of(
            JavaType source,
            boolean givesItems,
            BeanProperty property,
            LateMemberIntrospector late,
            SerializationContext context) {
        SerializationConfig config = context.getConfig();
        AnnotatedMember accessor = property.getMember();
        Role sourceRole = ResultProperty.roleOfLateValue(property, accessor, late.types);
        ResultHandlers ofSource = handlersOf(sourceRole, accessor, late, context);
        if (!ofSource.isEmpty() && (givesItems || source.hasRawClass(Late.class))) {
            throw new IllegalArgumentException(givesItems ? MapperErrors.WHOLE_PUBLISHER : MapperErrors.READY_MADE);
        }
        Role role = !givesItems ? sourceRole : sourceRole == Role.VALUE ? Role.CONTENT : Role.NONE;

        JavaType declared = late.resultOf(source);
        JavaType refined = refine(declared, role, accessor, late, config);
        TypeSerializer typeIds = checked(context.findPropertyTypeSerializer(refined, accessor));
        TypeSerializer contentTypeIds = refined.isContainerType() || refined.isReferenceType()
                ? checked(BeanSerializerFactory.instance.findPropertyContentTypeSerializer(context, refined, accessor))
                : null;
        // Jackson writes the elements of a container by their classes whenever they have type ids.
        boolean isStatic =
                (refined.useStaticType() || !refined.equals(declared) || hasStaticTyping(property, late, config))
                        && (typeIds == null || role == Role.VALUE);
        JavaType type = isStatic ? refined.withStaticTyping() : refined;
        return new LateMember(
                type,
                new ResultProperty(property, type, role),
                isStatic,
                givesItems ? handlersOf(role, accessor, late, context) : ofSource,
                role == Role.VALUE ? ResultHandlers.ofContent(accessor, late, context) : ResultHandlers.NONE,
                role == Role.VALUE
                        ? context.serializerInstance(accessor, late.user.findNullSerializer(config, accessor))
                        : null,
                filterOf(role, property, context),
                typeIds,
                contentTypeIds);
    }

    private static ResultHandlers handlersOf(
            Role role, AnnotatedMember accessor, LateMemberIntrospector late, SerializationContext context) {
        return switch (role) {
            case VALUE -> ResultHandlers.ofValue(accessor, late, context);
            case CONTENT -> ResultHandlers.ofContent(accessor, late, context);
            case NONE -> ResultHandlers.NONE;
        };
    }

    /** Applies {@code as}, {@code contentAs} and {@code keyAs}, unless they name the late type itself. */
    private static JavaType refine(
            JavaType result,
            Role role,
            AnnotatedMember accessor,
            LateMemberIntrospector late,
            SerializationConfig config) {
        JsonSerialize annotation = accessor.getAnnotation(JsonSerialize.class);
        if (role == Role.NONE || late.isLate(result)) {
            return result;
        }
        JavaType refined = role == Role.VALUE && (annotation == null || !late.types.includes(annotation.as()))
                ? late.user.refineSerializationType(config, accessor, result)
                : result;
        Class<?> contentAs = annotation == null ? Void.class : annotation.contentAs();
        if (contentAs == Void.class
                || late.types.includes(contentAs)
                || (role == Role.VALUE && result.getContentType() != null)) {
            return refined;
        }
        return (contentAs.isAssignableFrom(refined.getRawClass())
                        ? config.getTypeFactory().constructGeneralizedType(refined, contentAs)
                        : config.getTypeFactory().constructSpecializedType(refined, contentAs))
                .withStaticTyping();
    }

    private static boolean hasStaticTyping(
            BeanProperty property, LateMemberIntrospector late, SerializationConfig config) {
        JsonSerialize.Typing typing = late.user.findSerializationTyping(config, property.getMember());
        if (typing != null && typing != JsonSerialize.Typing.DEFAULT_TYPING) {
            return typing == JsonSerialize.Typing.STATIC;
        }
        // The writer knows of an annotation on the enclosing class.
        JavaType chosen =
                property instanceof BeanPropertyWriter writer ? writer.getSerializationType() : property.getType();
        return config.isEnabled(MapperFeature.USE_STATIC_TYPING) || (chosen != null && chosen.useStaticType());
    }

    private static @Nullable Object filterOf(Role role, BeanProperty property, SerializationContext context) {
        JsonInclude.Value include = property.findPropertyInclusion(context.getConfig(), Object.class);
        JsonInclude ofClass = property.getContextAnnotation(JsonInclude.class);
        if (ofClass != null) {
            include = JsonInclude.Value.from(ofClass)
                    .withOverrides(context.getAnnotationIntrospector()
                            .findPropertyInclusion(context.getConfig(), property.getMember()));
        }
        if (role == Role.VALUE && include.getValueInclusion() == JsonInclude.Include.CUSTOM) {
            return context.includeFilterInstance(null, include.getValueFilter());
        }
        return role == Role.CONTENT && include.getContentInclusion() == JsonInclude.Include.CUSTOM
                ? context.includeFilterInstance(null, include.getContentFilter())
                : null;
    }

    private static @Nullable TypeSerializer checked(@Nullable TypeSerializer typeIds) {
        if (typeIds != null && typeIds.getTypeInclusion() == JsonTypeInfo.As.EXTERNAL_PROPERTY) {
            throw new IllegalArgumentException(MapperErrors.EXTERNAL_TYPE_ID);
        }
        return typeIds;
    }
}
