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
            return Optional.of(Response.problem(tooManyRequests())
                    .with("Retry-After", wait.plusNanos(999_999_999).toSeconds()));
        }
        // A browser keeps a foreign page from reading an answer, but not from writing or from opening a WebSocket.
        if (cors.isForeign(headers) && (!isRead(request) || headers.containsValue("Upgrade", "websocket", true))) {
            return Optional.of(Cors.refusal());
        } else if (request.method().equals(HttpMethod.OPTIONS) && headers.contains("Access-Control-Request-Method")) {
            return Optional.of(Cors.preflight());
        } else if (keys.areRequired() && !route.open() && !client.hasKey) {
            Problem problem =
                    new Problem(401, "unauthorized", "send 'Authorization: Bearer KEY', or a valid ticket with a GET");
            return Optional.of(Response.problem(problem).with("WWW-Authenticate", "Bearer"));
        } else if (!OperationRoutes.isVital(route)) {
            guard.admit(ResourceGuard.Work.ORDINARY);
        }
        return Optional.empty();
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
        response.set("Date", DateFormatter.format(Date.from(clock.instant())));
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
