package dev.pjs.application.resource;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Asks for full collections, sparingly. Only one of those tells what is live from old garbage, and a process that takes no
 * work causes none by itself.
 */
final class GcRequester {
    /** Before work is refused or the level rises, collecting may take one part in so many of the time. */
    private static final int DECISION_PAUSE_FACTOR = 10;

    /** And to see whether a shortage has passed, one in so many. */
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

    /** Says whether it did collect. */
    synchronized boolean collectBeforeDecision() {
        return collectAfter(DECISION_PAUSE_FACTOR * lastDuration);
    }

    synchronized boolean collectToRecheck() {
        return collectAfter(Math.max(MIN_RECHECK_INTERVAL.toNanos(), RECHECK_PAUSE_FACTOR * lastDuration));
    }

    /** What the last of these collections left. */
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
