package dev.pjs.transport.netty.access;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;

/** The origins whose pages may use the server ({@code cors.origins}). By default there are none. */
record CorsPolicy(List<String> origins) {

    /** Whether the request comes from a page whose origin is neither the server's own nor listed. */
    boolean isDisallowed(HttpHeaders request) {
        String origin = request.get("Origin");
        if (origin == null || isListed(origin)) {
            return false;
        }
        // A proxy in front may rewrite Host. Then only Sec-Fetch-Site, which a page cannot forge, shows the same
        // origin.
        String host = request.get("Host", "");
        return !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)
                && !"same-origin".equals(request.get("Sec-Fetch-Site"));
    }

    static Response refusal() {
        return Response.problem(new Problem(403, "origin_not_allowed", "this Origin is not listed in cors.origins"));
    }

    static Response preflight() {
        return Response.empty(204)
                .with("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, PATCH, DELETE")
                .with(
                        "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Content-Encoding, Last-Event-ID, If-None-Match, X-Request-Id")
                .with("Access-Control-Max-Age", 600);
    }

    /**
     * The preflight response for a proxied path. The upstream's methods and headers are unknown, so all are allowed.
     */
    static Response preflight(HttpHeaders request) {
        return preflight()
                .with("Access-Control-Allow-Methods", request.get("Access-Control-Request-Method"))
                .with("Access-Control-Allow-Headers", request.get("Access-Control-Request-Headers", ""));
    }

    boolean isListedOrigin(HttpHeaders request) {
        return request.contains("Origin") && isListed(request.get("Origin"));
    }

    void addHeaders(HttpHeaders request, HttpHeaders response) {
        String origin = request.get("Origin");
        if (origin != null && isListed(origin)) {
            response.set("Access-Control-Allow-Origin", origins.contains("*") ? "*" : origin);
            response.set("Access-Control-Expose-Headers", "ETag, Location, Retry-After, X-Request-Id");
        }
    }

    private boolean isListed(String origin) {
        return origins.contains("*") || origins.contains(origin.toLowerCase(Locale.ROOT));
    }
}
