package dev.pjs.transport.netty.http;

import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a response says to caches that serve many users, such as nginx and CDNs. */
public final class SharedCaches {
    /** Fields that address shared caches alone, and override {@code Cache-Control} there (RFC 9213, and vendors' own). */
    private static final Pattern TARGETED_FIELD =
            Pattern.compile("(?i)x-accel-expires|edge-control|(.+-)?surrogate-control|.+-cache-control");

    private static final Pattern SHARED_DIRECTIVE = Pattern.compile("(?i)(public|private|s-maxage)\\s*(=.*)?");

    private SharedCaches() {}

    /** Whether a response says that it is for shared caches. */
    public static boolean isInvited(HttpHeaders response) {
        return response.contains("X-Accel-Expires")
                || HeaderFields.items(response, "Cache-Control").stream()
                        .anyMatch(directive -> directive.matches("(?i)public|s-maxage=.*"));
    }

    /** Marks a response {@code private}, and removes all that says otherwise. A browser may still cache it. */
    public static void exclude(HttpHeaders response) {
        List.copyOf(response.names()).stream()
                .filter(TARGETED_FIELD.asMatchPredicate())
                .forEach(response::remove);
        Stream<String> others = HeaderFields.items(response, "Cache-Control").stream()
                .filter(SHARED_DIRECTIVE.asMatchPredicate().negate());
        response.set(
                "Cache-Control", Stream.concat(Stream.of("private"), others).collect(Collectors.joining(", ")));
    }
}
