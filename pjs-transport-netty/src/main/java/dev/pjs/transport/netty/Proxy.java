package dev.pjs.transport.netty;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * What all proxied requests share. That includes no answer, nor any part of one.
 *
 * @param kibibytes what is free of {@code upstream.memory}
 */
record Proxy(Upstream upstream, UpstreamPool pool, Semaphore kibibytes) {

    /** Null if there is no upstream. */
    static @Nullable Proxy of(Settings settings, Executor workers) {
        if (settings.get(Setting.UPSTREAM_URL).isEmpty()) {
            return null;
        }
        Upstream upstream = Upstream.of(settings.get(Setting.UPSTREAM_URL));
        return new Proxy(
                upstream,
                new UpstreamPool(new UpstreamConnector(upstream, settings, workers), settings),
                new Semaphore((int) Math.min(Integer.MAX_VALUE, settings.get(Setting.UPSTREAM_MEMORY) >> 10)));
    }

    /** Every path is the upstream's but the server's own, and those that a program has mounted. */
    static boolean owns(Target target, Router router) {
        String path = target.rawPath();
        boolean ceded = path.equals("/") || path.equals("/ws");
        return ceded || (path.startsWith("/") && !path.startsWith("/pjs/") && !router.knows(Target.unescape(path)));
    }
}
