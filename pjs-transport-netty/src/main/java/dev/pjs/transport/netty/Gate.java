package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Date;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every request passes before its body is read, and what every answer gets: rate limit, origin, key and headers. */
final class Gate {
    private final ApiKeys keys;
    private final Cors cors;
    private final RateLimiter limiter;
    private final ResourceGuard guard;
    private final Settings settings;
    private final Clock clock;

    Gate(ApiKeys keys, RateLimiter limiter, ResourceGuard guard, Settings settings, Clock clock) {
        this.keys = keys;
        this.cors = new Cors(settings.get(Setting.CORS_ORIGINS));
        this.limiter = limiter;
        this.guard = guard;
        this.settings = settings;
        this.clock = clock;
    }

    /** Who is asking, as far as rate limits go: a key's number, or else an address. */
    record Client(String name, boolean hasKey) {}

    Client identify(HttpRequest request, Query query, String peer) {
        int key = keys.ofHeader(request.headers());
        if (key == ApiKeys.NONE && isRead(request)) {
            key = query.last("ticket").map(keys::ofTicket).orElse(ApiKeys.NONE);
        }
        return key == ApiKeys.NONE
                ? new Client(address(request.headers(), peer), false)
                : new Client("key#" + (key + 1), true);
    }

    /** The answer to a request that goes no further. In an emergency, throws it. */
    Optional<Response> stop(HttpRequest request, Route route, Client client) {
        HttpHeaders headers = request.headers();
        // A health check must not fail because its address is busy.
        Duration wait = OperationRoutes.isHealthCheck(route) ? Duration.ZERO : limiter.admit(client.name);
        if (!wait.isZero()) {
            return Optional.of(comeBackIn(wait));
        }
        // A browser keeps a foreign page from reading an answer, but not from writing or from opening a WebSocket.
        if (cors.isForeign(headers) && (!isRead(request) || headers.containsValue("Upgrade", "websocket", true))) {
            return Optional.of(Cors.refusal());
        } else if (isPreflight(request)) {
            return Optional.of(Cors.preflight());
        } else if (keys.areRequired() && !route.open() && !client.hasKey) {
            return Optional.of(unauthorized("send 'Authorization: Bearer KEY', or a valid ticket with a GET"));
        } else if (!OperationRoutes.isVital(route)) {
            guard.admit(ResourceGuard.Work.ORDINARY);
        }
        return Optional.empty();
    }

    /** The same for a request that is the upstream's. That judges origins itself, except those that are listed here. */
    Optional<Response> stopProxied(HttpRequest request, Client client) {
        Duration wait = limiter.admit(client.name);
        if (!wait.isZero()) {
            return Optional.of(comeBackIn(wait));
        } else if (isPreflight(request) && cors.lists(request.headers())) {
            return Optional.of(Cors.preflight(request.headers()));
        } else if (guardsUpstream() && !client.hasKey) {
            return Optional.of(
                    unauthorized("send 'PJS-Key: KEY' or 'Authorization: Bearer KEY', or a valid ticket with a GET"));
        }
        guard.admit(ResourceGuard.Work.ORDINARY);
        return Optional.empty();
    }

    /** This server's keys are not for the upstream to see. */
    void removeKey(HttpHeaders forwarded) {
        forwarded.remove(ApiKeys.HEADER);
        if (keys.ofHeader(forwarded) != ApiKeys.NONE) {
            forwarded.remove("Authorization");
        }
    }

    /** An upstream's answer gets only what it cannot know of. The rest would break its pages, or its caching. */
    void addToProxied(HttpHeaders request, HttpHeaders response) {
        if (cors.lists(request) && !response.contains("Access-Control-Allow-Origin")) {
            cors.addHeaders(request, response);
            response.set("Access-Control-Expose-Headers", "*");
        }
        if (!cors.origins().isEmpty()) {
            Relay.vary(response, "Origin");
        }
        if (guardsUpstream() && !response.containsValue("Cache-Control", "private", true)) {
            Stream<String> others = HopByHop.items(response, "Cache-Control").stream()
                    .filter(directive -> !directive.matches("(?i)public|s-maxage=.*"));
            response.set(
                    "Cache-Control", Stream.concat(Stream.of("private"), others).collect(Collectors.joining(", ")));
        }
        response.set("Date", response.get("Date", now()));
    }

    /** Counts a WebSocket message that opens a stream, as a request is counted. */
    void admitMessage(Client client) {
        if (!limiter.admit(client.name).isZero()) {
            throw tooManyRequests();
        }
        guard.admit(ResourceGuard.Work.ORDINARY);
    }

    void addHeaders(HttpHeaders request, HttpHeaders response) {
        cors.addHeaders(request, response);
        String vary = response.get("Vary");
        response.set(
                "Vary",
                (vary == null ? "" : vary + ", ") + "Accept-Encoding"
                        + (cors.origins().isEmpty() ? "" : ", Origin"));
        String caching = response.get("Cache-Control", "no-store");
        response.set("Cache-Control", keys.areRequired() ? "private, " + caching : caching);
        response.set("Date", now());
        response.set("X-Content-Type-Options", "nosniff")
                .set("Referrer-Policy", "no-referrer")
                .set("X-Frame-Options", "DENY");
        if (!response.contains("Content-Security-Policy")) {
            response.set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        }
        if (!settings.get(Setting.TLS_KEY).isEmpty()) {
            response.set("Strict-Transport-Security", "max-age=15552000");
        }
    }

    private boolean guardsUpstream() {
        return keys.areRequired() && settings.get(Setting.UPSTREAM_REQUIRE_KEY);
    }

    private String now() {
        return DateFormatter.format(Date.from(clock.instant()));
    }

    private Response comeBackIn(Duration wait) {
        return Response.problem(tooManyRequests())
                .with("Retry-After", wait.plusNanos(999_999_999).toSeconds());
    }

    private static Response unauthorized(String advice) {
        return Response.problem(new Problem(401, "unauthorized", advice)).with("WWW-Authenticate", "Bearer");
    }

    private static boolean isPreflight(HttpRequest request) {
        return request.method().equals(HttpMethod.OPTIONS)
                && request.headers().contains("Access-Control-Request-Method");
    }

    private Problem tooManyRequests() {
        return new Problem(
                429, "rate_limited", settings.refusal(Setting.RATE_PER_SECOND, "too many requests a second"));
    }

    /** Of {@code X-Forwarded-For} only the last entry counts: the trusted proxy wrote it, and the client wrote the others. */
    private String address(HttpHeaders headers, String peer) {
        String chain =
                settings.get(Setting.TRUST_FORWARDED_FOR) ? String.join(",", headers.getAll("X-Forwarded-For")) : "";
        String last = chain.substring(chain.lastIndexOf(',') + 1).strip();
        return !last.isEmpty() && last.matches("[0-9a-fA-F.:]{2,45}") ? last : peer;
    }

    private static boolean isRead(HttpRequest request) {
        return request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
    }
}
