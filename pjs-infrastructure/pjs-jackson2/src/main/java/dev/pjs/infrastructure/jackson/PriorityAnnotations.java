package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.SerializationConfig;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;

/** Finds {@link JsonPriority} as Jackson finds its own annotations: also on supertypes, in mix-ins and in bundles. */
final class PriorityAnnotations {
    private PriorityAnnotations() {}

    static @Nullable Priority priorityOf(@Nullable BeanProperty property) {
        return property == null || property.getMember() == null
                ? null
                : checked(
                        property.getAnnotation(JsonPriority.class),
                        property.getMember().getFullName());
    }

    static @Nullable Priority priorityOf(JavaType type, SerializationConfig config) {
        return checked(
                config.introspectClassAnnotations(type).getClassInfo().getAnnotation(JsonPriority.class),
                type.getRawClass().getName());
    }

    private static @Nullable Priority checked(@Nullable JsonPriority annotation, String place) {
        try {
            return annotation == null ? null : new Priority(annotation.value());
        } catch (IllegalArgumentException outOfRange) {
            throw new IllegalArgumentException(
                    "@JsonPriority on " + place + ": " + outOfRange.getMessage(), outOfRange);
        }
    }
}
