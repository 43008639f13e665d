package dev.pjs.application.request;

import dev.pjs.topic.VersionStore;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The options that name versions.
 *
 * @param since the version that the client holds; null if it wants no version
 * @param of the id or version whose content is wanted
 */
record VersionOptions(
        @Nullable String since, boolean watch, @Nullable String of) {
    static final VersionOptions NONE = new VersionOptions(null, false, null);

    private static final int MAX_VERSION_LENGTH = 64;

    static VersionOptions read(Function<String, Optional<String>> given) {
        String watch = given.apply("watch").orElse("false");
        if (!watch.equals("true") && !watch.equals("false")) {
            throw Problem.badRequest("watch: '" + watch + "' (expected true or false)");
        }
        boolean watches = watch.equals("true");
        return new VersionOptions(
                given.apply("since")
                        .map(text -> checked("since", text))
                        .orElse(watches ? VersionStore.NO_VERSION : null),
                watches,
                given.apply("of").map(text -> checked("of", text)).orElse(null));
    }

    VersionOptions holding(String version) {
        return new VersionOptions(checked("since", version), watch, null);
    }

    private static String checked(String name, String text) {
        if (text.isEmpty() || text.length() > MAX_VERSION_LENGTH) {
            throw Problem.badRequest(name + ": expected 1 to " + MAX_VERSION_LENGTH + " characters");
        }
        return text;
    }
}
