package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Finds {@link JsonPriority} as Jackson finds its own annotations: also on supertypes, in mix-ins and in bundles. */
final class PriorityAnnotations {
    private PriorityAnnotations() {}

    static @Nullable Priority priorityOf(@Nullable BeanProperty property) {
        return property == null ? null : priorityOf(property.getMember());
    }

    static @Nullable Priority priorityOf(@Nullable AnnotatedMember member) {
        if (member == null) {
            return null;
        }
        JsonPriority annotation = member.hasAnnotation(JsonPriority.class)
                ? member.getAnnotation(JsonPriority.class)
                : onComponent(member);
        return annotation == null ? null : MapperErrors.checkPriority(annotation, member.getFullName());
    }

    /** Jackson 2.17 ignores a record's fields, which have a component's annotation if its accessor is written by hand. */
    private static @Nullable JsonPriority onComponent(AnnotatedMember accessor) {
        if (accessor.getDeclaringClass().isRecord()) {
            for (Field field : accessor.getDeclaringClass().getDeclaredFields()) {
                if (field.getName().equals(accessor.getName())) {
                    return field.getAnnotation(JsonPriority.class);
                }
            }
        }
        return null;
    }

    static @Nullable Priority priorityOf(JavaType type, SerializerProvider provider) {
        JsonPriority annotation = provider.getConfig()
                .introspectClassAnnotations(type)
                .getClassInfo()
                .getAnnotation(JsonPriority.class);
        return annotation == null
                ? null
                : MapperErrors.checkPriority(annotation, type.getRawClass().getName());
    }
}
