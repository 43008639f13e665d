package dev.pjs.application.resource;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The caches that give way, each of which is told the part of its budget that it may fill. */
final class CacheLimiter {
    private final List<DoubleConsumer> caches = new ArrayList<>();
    private double share = 1;

    synchronized void add(DoubleConsumer cache) {
        caches.add(cache);
        cache.accept(share);
    }

    synchronized void limit(double part) {
        if (part != share) {
            share = part;
            caches.forEach(cache -> cache.accept(part));
        }
    }

    /** Drops all that they keep now, and lets them fill again. */
    synchronized void clear() {
        double previous = share;
        limit(0);
        limit(previous);
    }
}
