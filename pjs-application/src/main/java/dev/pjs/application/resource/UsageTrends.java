package dev.pjs.application.resource;

import java.time.Duration;

/** Derives the moving average of the CPU load and the growth rate of memory from a series of readings. */
final class UsageTrends {
    private static final double CPU_AVERAGING_NANOS = Duration.ofSeconds(10).toNanos();
    private static final long WINDOW_NANOS = Duration.ofSeconds(30).toNanos();
    private static final double MINUTE_NANOS = Duration.ofMinutes(1).toNanos();
    private static final long NONE = Long.MAX_VALUE;

    private long lastReading;
    private double cpuLoad;
    private long windowStart;
    private long lowest = NONE;
    private long lowestBefore = NONE;
    private long growth;

    UsageTrends(long now) {
        lastReading = now;
        windowStart = now;
    }

    void add(long now, double load, long memoryBytes) {
        cpuLoad += (load - cpuLoad) * -Math.expm1((lastReading - now) / CPU_AVERAGING_NANOS);
        lastReading = now;
        // Jobs cause short peaks, so growth compares the minimum of each window with that of the one before.
        lowest = Math.min(lowest, memoryBytes);
        if (now - windowStart >= WINDOW_NANOS) {
            growth = lowestBefore == NONE ? 0 : (long) ((lowest - lowestBefore) * MINUTE_NANOS / (now - windowStart));
            lowestBefore = lowest;
            lowest = NONE;
            windowStart = now;
        }
    }

    double cpuLoad() {
        return cpuLoad;
    }

    /** Memory growth in bytes per minute. */
    long growth() {
        return growth;
    }
}
