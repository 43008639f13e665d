package dev.pjs.transport.netty.access;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;

/** Which pages on other origins may use the server: those on the list, and so by default none. */
record CorsPolicy(List<String> origins) {

    /** Whether a browser sends the request for a page that is neither the server's own nor on the list. */
    boolean isDisallowed(HttpHeaders request) {
        String origin = request.get("Origin");
        if (origin == null || isListed(origin)) {
            return false;
        }
        // Behind a proxy that rewrites Host, the browser's own verdict is the only one. A page cannot forge it.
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

    /** For the upstream, whose methods and headers are not known here: whatever is asked for. */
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
