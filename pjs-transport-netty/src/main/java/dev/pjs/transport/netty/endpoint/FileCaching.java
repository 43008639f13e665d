package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import dev.pjs.transport.netty.http.SharedCaches;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;

/** Gives the responses of served files the {@code Cache-Control} of the setting {@code cache_control}, if it is set. */
public final class FileCaching {
    private final String directives;
    private final boolean guardedByKeys;

    public FileCaching(Settings settings) {
        this.directives = settings.get(Setting.CACHE_CONTROL);
        this.guardedByKeys = !settings.get(Setting.API_KEYS).isEmpty();
    }

    /** Applies the setting to those of the routes that serve a file. */
    public List<Route> applyTo(List<Route> routes) {
        return routes.stream()
                .map(route -> !directives.isEmpty() && route.pattern().endsWith("{path}") ? wrap(route) : route)
                .toList();
    }

    private Route wrap(Route route) {
        return route.withHandler(request -> apply(route.handler().apply(request), request));
    }

    private Response apply(Response response, Request request) {
        if (response.body() instanceof Response.Deferred later) {
            PendingResponse applied = new PendingResponse(later::discard);
            later.pending().onComplete(known -> applied.complete(apply(known, request)));
            return applied.response();
        }
        HttpHeaders headers = response.headers();
        List<String> usual = HeaderFields.items(headers, "Cache-Control");
        // Errors, live streams and resumed ones are never the file's whole content.
        if ((response.status() != 200 && response.status() != 304)
                || !usual.contains("no-cache")
                || usual.contains("no-store")
                || request.header("Last-Event-ID") != null) {
            return response;
        }
        boolean streamed = usual.contains("no-transform");
        boolean addNoTransform = streamed && !directives.contains("no-transform");
        headers.set("Cache-Control", addNoTransform ? directives + ", no-transform" : directives);
        if (streamed && request.query().option("format").isEmpty()) {
            // Accept chose the format. A shared cache that ignores Vary would give it to clients that want another.
            SharedCaches.exclude(headers);
        } else if (!guardedByKeys && SharedCaches.isInvited(headers)) {
            // nginx caches only what it buffers.
            headers.remove("X-Accel-Buffering");
        }
        return response;
    }
}
