package dev.pjs.application.resource;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Asks for full collections, sparingly. Only one of those tells what is live from old garbage, and a process that takes no
 * work causes none by itself.
 */
final class Collector {
    /** Before work is refused or the level rises, collecting may take one part in so many of the time. */
    private static final int TO_DECIDE = 10;

    /** And to see whether a shortage has passed, one in so many. */
    private static final int TO_RECHECK = 100;

    private static final Duration SHORTEST_RECHECK = Duration.ofSeconds(2);

    private final ResourceProbe probe;
    private final LongSupplier nanoTime;
    private long endedAt;
    private long took;
    private long live = Long.MAX_VALUE;

    Collector(ResourceProbe probe, LongSupplier nanoTime) {
        this.probe = probe;
        this.nanoTime = nanoTime;
        this.endedAt = nanoTime.getAsLong() - SHORTEST_RECHECK.toNanos();
    }

    /** Says whether it did collect. */
    synchronized boolean collectToDecide() {
        return collectAfter(TO_DECIDE * took);
    }

    synchronized boolean collectToRecheck() {
        return collectAfter(Math.max(SHORTEST_RECHECK.toNanos(), TO_RECHECK * took));
    }

    /** What the last of these collections left. */
    synchronized long live() {
        return live;
    }

    private boolean collectAfter(long rest) {
        long start = nanoTime.getAsLong();
        if (start - endedAt < rest) {
            return false;
        }
        probe.collect();
        live = probe.memory().live();
        endedAt = nanoTime.getAsLong();
        took = endedAt - start;
        return true;
    }
}
