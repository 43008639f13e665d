package dev.pjs.transport.netty.access;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import dev.pjs.transport.netty.http.SharedCaches;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Date;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks each request before its body is read (rate limit, host, origin, API key, server load), and adds the security, CORS
 * and caching headers to each response.
 */
public final class AccessControl {
    private final ApiKeys keys;
    private final CorsPolicy cors;
    private final HostPolicy hosts;
    private final RateLimiter limiter;
    private final ResourceGuard guard;
    private final Settings settings;
    private final Clock clock;

    public AccessControl(ApiKeys keys, RateLimiter limiter, ResourceGuard guard, Settings settings, Clock clock) {
        this.keys = keys;
        this.cors = new CorsPolicy(settings.get(Setting.CORS_ORIGINS));
        this.hosts = new HostPolicy(settings);
        this.limiter = limiter;
        this.guard = guard;
        this.settings = settings;
        this.clock = clock;
    }

    /** Who sent a request: an IP address, and the key that it showed, if any. */
    public record Client(String address, ApiKeys.@Nullable Key key) {
        /** The identity that rate limits apply to: the key's name, or else the address. */
        String name() {
            return key == null ? address : key.name();
        }

        boolean hasKey() {
            return key != null;
        }
    }

    public Client identify(HttpRequest request, Query query, String peer) {
        ApiKeys.Key key = keys.ofHeader(request.headers());
        if (key == null && isRead(request)) {
            key = query.last("ticket").map(keys::ofTicket).orElse(null);
        }
        return new Client(address(request.headers(), peer), key);
    }

    /**
     * Returns a refusal or a CORS preflight response, or empty if the request may proceed.
     *
     * @throws Problem if the server is shedding load
     */
    public Optional<Response> check(HttpRequest request, Route route, Client client) {
        HttpHeaders headers = request.headers();
        // A health check must not fail because other requests from its address used up the rate limit.
        Duration wait = route.kind() == Route.Kind.HEALTH_CHECK ? Duration.ZERO : limiter.admit(client.name());
        if (!wait.isZero()) {
            return Optional.of(retryAfter(wait));
        } else if (route.kind() != Route.Kind.HEALTH_CHECK && hosts.isDisallowed(headers, keys.areRequired())) {
            return Optional.of(HostPolicy.refusal());
        }
        // Browsers stop a page of another origin from reading a response, but not from writing or opening a WebSocket.
        if (cors.isDisallowed(headers) && (!isRead(request) || headers.containsValue("Upgrade", "websocket", true))) {
            return Optional.of(CorsPolicy.refusal());
        } else if (isPreflight(request)) {
            return Optional.of(CorsPolicy.ownPreflight(headers));
        } else if (route.access() == Route.Access.PUBLISHER && !mayPublish(client)) {
            return Optional.of(refusalToPublish(client));
        } else if (keys.areRequired() && !route.anonymous() && !client.hasKey()) {
            return Optional.of(unauthorized("send 'Authorization: Bearer KEY', or a valid ticket with a GET"));
        } else if (route.kind() == Route.Kind.ORDINARY) {
            guard.admit(ResourceGuard.Work.ORDINARY);
        }
        return Optional.empty();
    }

    /**
     * Like {@link #check}, for a proxied request. CORS is left to the upstream, except for origins in
     * {@code cors.origins}.
     */
    public Optional<Response> checkProxied(HttpRequest request, Client client) {
        Duration wait = limiter.admit(client.name());
        if (!wait.isZero()) {
            return Optional.of(retryAfter(wait));
        } else if (hosts.isDisallowed(request.headers(), requiresKeyForUpstream())) {
            return Optional.of(HostPolicy.refusal());
        } else if (isPreflight(request) && cors.isListedOrigin(request.headers())) {
            return Optional.of(CorsPolicy.preflight(request.headers()));
        } else if (requiresKeyForUpstream() && !client.hasKey()) {
            return Optional.of(
                    unauthorized("send 'PJS-Key: KEY' or 'Authorization: Bearer KEY', or a valid ticket with a GET"));
        }
        guard.admit(ResourceGuard.Work.ORDINARY);
        return Optional.empty();
    }

    /** Removes this server's API key from a request before it goes to the upstream. */
    public void removeKey(HttpHeaders forwarded) {
        forwarded.remove(ApiKeys.HEADER);
        if (keys.ofHeader(forwarded) != null) {
            forwarded.remove("Authorization");
        }
    }

    /**
     * Adds to a proxied response only the CORS and caching headers that follow from this server's settings. The usual
     * security headers would break the upstream's pages.
     */
    public void addProxiedHeaders(HttpHeaders request, HttpHeaders response) {
        cors.addProxiedHeaders(request, response);
        if (requiresKeyForUpstream()) {
            SharedCaches.exclude(response);
        }
        response.set("Date", response.get("Date", now()));
    }

    /** Checks the key, rate limit and load for a WebSocket message that opens a stream. Throws if it is refused. */
    public void admitMessage(Client client) {
        if (client.key != null && !keys.isStillValid(client.key)) {
            throw ApiKeys.removed();
        } else if (!limiter.admit(client.name()).isZero()) {
            throw tooManyRequests();
        }
        guard.admit(ResourceGuard.Work.ORDINARY);
    }

    public void addHeaders(HttpHeaders request, HttpHeaders response) {
        cors.addHeaders(request, response);
        String vary = response.get("Vary");
        response.set(
                "Vary",
                (vary == null ? "" : vary + ", ") + "Accept-Encoding"
                        + (cors.origins().isEmpty() ? "" : ", Origin"));
        response.set("Cache-Control", response.get("Cache-Control", "no-store"));
        if (keys.areRequired()) {
            SharedCaches.exclude(response);
        }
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

    private boolean mayPublish(Client client) {
        return keys.areRequiredToPublish()
                ? client.key != null && client.key.list().equals(Setting.PUBLISH_KEYS)
                : settings.get(Setting.ALLOW_PUBLISH);
    }

    private Response refusalToPublish(Client client) {
        if (!keys.areRequiredToPublish()) {
            return Response.problem(new Problem(
                    403, "forbidden", "publishing is off: set publish_keys, or start the server with --allow-publish"));
        }
        return client.hasKey()
                ? Response.problem(new Problem(403, "forbidden", "this key only reads: it is not in publish_keys"))
                : unauthorized("send 'Authorization: Bearer KEY', with one of publish_keys");
    }

    private boolean requiresKeyForUpstream() {
        return keys.areRequired() && settings.get(Setting.UPSTREAM_REQUIRE_KEY);
    }

    private String now() {
        return DateFormatter.format(Date.from(clock.instant()));
    }

    private Response retryAfter(Duration wait) {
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
