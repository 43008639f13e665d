package dev.pjs.transport.netty.access;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The origins whose pages may use the server ({@code cors.origins}). By default there are none. */
record CorsPolicy(List<String> origins) {
    private static final List<String> COMMON_METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");
    private static final List<String> COMMON_HEADERS = List.of(
            "Authorization", "Content-Type", "Content-Encoding", "Last-Event-ID", "If-None-Match", "X-Request-Id");

    /** Response fields that a page can read anyway, never can, or has no use for. */
    private static final Pattern UNEXPOSED_FIELD =
            Pattern.compile("(?i)access-control-.*|cache-control|content-(type|length)|set-cookie|vary|x-accel-.*");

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

    /** Allows the method and headers that the page asks for, since those of the upstream and of mounted routes are unknown. */
    static Response preflight(HttpHeaders request) {
        return Response.empty(204)
                .with("Access-Control-Allow-Methods", request.get("Access-Control-Request-Method"))
                .with(
                        "Access-Control-Allow-Headers",
                        String.join(", ", HeaderFields.items(request, "Access-Control-Request-Headers")))
                .with("Access-Control-Max-Age", 600);
    }

    /** As {@link #preflight}, for a route of this server. It also allows what those commonly take, to save preflights. */
    static Response ownPreflight(HttpHeaders request) {
        Response response = preflight(request);
        include(response.headers(), "Access-Control-Allow-Methods", COMMON_METHODS);
        include(response.headers(), "Access-Control-Allow-Headers", COMMON_HEADERS);
        return response;
    }

    boolean isListedOrigin(HttpHeaders request) {
        return request.contains("Origin") && isListed(request.get("Origin"));
    }

    /** Only an origin that is listed by name may send credentials; {@code *} would give every site a user's cookies. */
    void addHeaders(HttpHeaders request, HttpHeaders response) {
        if (!isListedOrigin(request)) {
            return;
        }
        // With credentials a browser does not take * as a wildcard, so the fields are named.
        List<String> exposed = Stream.concat(
                        Stream.of("ETag", "Location", "Retry-After", "X-Request-Id"), response.names().stream())
                .filter(name -> !UNEXPOSED_FIELD.matcher(name).matches())
                .toList();
        include(response, "Access-Control-Expose-Headers", exposed);
        if (isNamed(request.get("Origin"))) {
            response.set("Access-Control-Allow-Origin", request.get("Origin"));
            response.set("Access-Control-Allow-Credentials", true);
        } else {
            response.set("Access-Control-Allow-Origin", "*");
        }
    }

    /** Under {@code *}, the upstream's own CORS headers stay. For an origin that is listed by name, they are replaced. */
    void addProxiedHeaders(HttpHeaders request, HttpHeaders response) {
        if (!response.contains("Access-Control-Allow-Origin") || isNamed(request.get("Origin", ""))) {
            addHeaders(request, response);
        }
        if (!origins.isEmpty()) {
            HeaderFields.addVary(response, "Origin");
        }
    }

    private boolean isListed(String origin) {
        return origins.contains("*") || isNamed(origin);
    }

    private boolean isNamed(String origin) {
        return !origin.equals("*") && origins.contains(origin.toLowerCase(Locale.ROOT));
    }

    /** Makes a list-valued field begin with these items, and keeps the others that it has. */
    private static void include(HttpHeaders headers, String field, List<String> items) {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        headers.set(
                field,
                Stream.concat(items.stream(), HeaderFields.items(headers, field).stream())
                        .filter(seen::add)
                        .collect(Collectors.joining(", ")));
    }
}
