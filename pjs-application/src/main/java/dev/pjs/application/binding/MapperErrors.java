package dev.pjs.application.binding;

import dev.pjs.document.LimitExceededException;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;

/** The errors that both mappers report in the same words. */
public final class MapperErrors {
    public static final String IN_A_BUFFER = "a late value cannot be written into a tree, a buffer or plain JSON";
    public static final String UNWRAPPED = "a late value cannot be @JsonUnwrapped: its names are not known in time";
    public static final String EXTERNAL_TYPE_ID =
            "a late value cannot have an EXTERNAL_PROPERTY type id: its object is sent before the type is known";
    public static final String WHOLE_PUBLISHER = "a publisher is never at hand as a whole, so it cannot have a"
            + " serializer, a converter or @JsonRawValue (expected contentUsing, contentConverter or contentAs)";
    public static final String SERIALIZED_TEXT =
            "text that comes in pieces cannot pass through a serializer or a converter (expected an array of strings)";
    public static final String READY_MADE = "a Late makes its own JSON, so it cannot have a serializer or a converter";
    public static final String UNDECLARED =
            "a late value would reach a serializer in place of its result (expected a member declared with a late type)";

    private MapperErrors() {}

    /** For a serializer that a module gave to a late member, and that was not written for late values. */
    public static IllegalArgumentException assignedSerializer(String member, Class<?> serializer) {
        return new IllegalArgumentException("a module gave the late member " + member + " the serializer "
                + serializer.getName() + ", which would get the source in place of its result"
                + " (expected @JsonSerialize, or an AnnotationIntrospector)");
    }

    /** The exceeded limit behind a failure to write, or else an {@link IllegalArgumentException}. */
    public static RuntimeException unwritable(Exception failure) {
        return failure.getCause() instanceof LimitExceededException tooLarge
                ? tooLarge
                : new IllegalArgumentException("cannot write the object as JSON: " + failure.getMessage(), failure);
    }

    public static IllegalArgumentException unreadable(Object type, Exception failure) {
        return new IllegalArgumentException("cannot read the JSON as " + type + ": " + failure.getMessage(), failure);
    }

    /** The priority of an annotation, or an error that names its place. */
    public static Priority checkPriority(JsonPriority annotation, String place) {
        try {
            return new Priority(annotation.value());
        } catch (IllegalArgumentException outOfRange) {
            throw new IllegalArgumentException(
                    "@JsonPriority on " + place + ": " + outOfRange.getMessage(), outOfRange);
        }
    }
}
