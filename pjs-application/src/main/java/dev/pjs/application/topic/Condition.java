package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a topic's current version must be for a command to take effect. In both lists, {@code *} is any version.
 *
 * @param oneOf if present, the topic must exist and have one of these
 * @param noneOf it must have none of these
 */
public record Condition(Optional<List<String>> oneOf, List<String> noneOf) {

    /** Throws a {@link Problem} of status 412 unless it holds for this version, which is null if there is no topic. */
    public void check(@Nullable String current) {
        if (!oneOf.map(versions -> names(versions, current)).orElse(true) || names(noneOf, current)) {
            throw failedAt(current);
        }
    }

    /** The error for a condition that does not hold for this version. */
    public static Problem failedAt(@Nullable String current) {
        return current == null
                ? new Problem(412, "precondition_failed", "the topic does not exist")
                : new Problem(412, "precondition_failed", "the topic's version is " + current).with("version", current);
    }

    private static boolean names(List<String> versions, @Nullable String current) {
        return current != null && (versions.contains("*") || versions.contains(current));
    }
}
