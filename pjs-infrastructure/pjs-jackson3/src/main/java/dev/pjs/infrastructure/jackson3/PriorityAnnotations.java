package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.MapperErrors;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedMember;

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

    static @Nullable Priority priorityOf(JavaType type, SerializationContext context) {
        JsonPriority annotation = context.introspectClassAnnotations(type).getAnnotation(JsonPriority.class);
        return annotation == null
                ? null
                : MapperErrors.checkPriority(annotation, type.getRawClass().getName());
    }
}
