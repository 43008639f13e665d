package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;

/** Finds {@link JsonPriority} as Jackson finds its own annotations: also on supertypes, in mix-ins and in bundles. */
final class PriorityAnnotations {
    private PriorityAnnotations() {}

    static @Nullable Priority priorityOf(@Nullable BeanProperty property) {
        return property == null ? null : priorityOf(property.getMember());
    }

    static @Nullable Priority priorityOf(@Nullable AnnotatedMember member) {
        if (member == null || !member.hasAnnotation(JsonPriority.class)) {
            return null;
        }
        return MapperErrors.checkPriority(member.getAnnotation(JsonPriority.class), member.getFullName());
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
