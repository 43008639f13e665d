package dev.pjs.transport.netty.http;

import dev.pjs.application.request.Problem;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates {@code If-Match} for a resource that exists (RFC 9110, section 13.1.1). */
public final class Preconditions {
    private Preconditions() {}

    /** Whether the request may proceed. The comparison is strong, so a weak or missing tag matches only {@code *}. */
    public static boolean ifMatchHolds(HttpHeaders request, @Nullable String entityTag) {
        if (!request.contains("If-Match")) {
            return true;
        }
        List<String> wanted = HeaderFields.items(request, "If-Match");
        return wanted.contains("*") || (entityTag != null && !entityTag.startsWith("W/") && wanted.contains(entityTag));
    }

    public static Problem failed() {
        return new Problem(412, "precondition_failed", "If-Match names no strong ETag that this resource has");
    }
}
