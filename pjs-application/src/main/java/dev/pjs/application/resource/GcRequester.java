package dev.pjs.application.resource;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Requests full garbage collections, at a limited rate. Only a full collection separates live data from old garbage,
 * and an idle process never triggers one by itself.
 */
final class GcRequester {
    /**
     * Before rejecting work or raising the level, collect only if this many times the last collection's duration has
     * passed.
     */
    private static final int DECISION_PAUSE_FACTOR = 10;

    /** The same factor for checking whether a memory shortage is over, which is less urgent. */
    private static final int RECHECK_PAUSE_FACTOR = 100;

    private static final Duration MIN_RECHECK_INTERVAL = Duration.ofSeconds(2);

    private final ResourceProbe probe;
    private final LongSupplier nanoTime;
    private long endedAt;
    private long lastDuration;
    private long live = Long.MAX_VALUE;

    GcRequester(ResourceProbe probe, LongSupplier nanoTime) {
        this.probe = probe;
        this.nanoTime = nanoTime;
        this.endedAt = nanoTime.getAsLong() - MIN_RECHECK_INTERVAL.toNanos();
    }

    /** Collects unless the last collection was too recent. Returns whether it collected. */
    synchronized boolean collectBeforeDecision() {
        return collectAfter(DECISION_PAUSE_FACTOR * lastDuration);
    }

    synchronized boolean collectToRecheck() {
        return collectAfter(Math.max(MIN_RECHECK_INTERVAL.toNanos(), RECHECK_PAUSE_FACTOR * lastDuration));
    }

    /** The live heap in bytes after the last collection that was requested here. */
    synchronized long live() {
        return live;
    }

    private boolean collectAfter(long minPause) {
        long start = nanoTime.getAsLong();
        if (start - endedAt < minPause) {
            return false;
        }
        probe.collect();
        live = probe.memory().live();
        endedAt = nanoTime.getAsLong();
        lastDuration = endedAt - start;
        return true;
    }
}
