package dev.pjs.application.resource;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Tells each registered cache which fraction of its budget it may fill, so that caches shrink when memory is low. */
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

    /** Empties every cache, then restores its previous limit. */
    synchronized void clear() {
        double previous = share;
        limit(0);
        limit(previous);
    }
}
