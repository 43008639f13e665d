package dev.pjs.infrastructure.resource;

/** Turns successive readings of the process's CPU time into a load from 0 to 1. Not thread-safe. */
final class CpuLoadMeter {
    private long lastCpuNanos;
    private long lastWallNanos;

    CpuLoadMeter(long cpuNanos, long wallNanos) {
        lastCpuNanos = cpuNanos;
        lastWallNanos = wallNanos;
    }

    /**
     * The process's load since the previous reading, or the system's if that is higher.
     *
     * @param systemLoad negative or NaN if it is unknown
     */
    double update(long cpuNanos, long wallNanos, int processors, double systemLoad) {
        double processLoad = (double) (cpuNanos - lastCpuNanos) / Math.max(1, wallNanos - lastWallNanos) / processors;
        lastCpuNanos = cpuNanos;
        lastWallNanos = wallNanos;
        // Not Math.max, which would return NaN.
        return Math.min(1, systemLoad > processLoad ? systemLoad : processLoad);
    }
}
