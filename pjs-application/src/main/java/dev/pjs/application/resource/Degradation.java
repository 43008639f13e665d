package dev.pjs.application.resource;

import java.util.Locale;

/** How much gives way to a shortage. No level changes or drops data. */
public enum Degradation {
    /** Everything runs. */
    NORMAL,
    /** Half batches, caches trimmed, cheaper compression. */
    REDUCED,
    /** Quarter batches, and no new large uploads or exports. */
    MINIMAL,
    /** No new work. Running streams finish, and a file job stops. */
    EMERGENCY;

    /** Whether this level is that one or a worse. */
    public boolean isAtLeast(Degradation other) {
        return compareTo(other) >= 0;
    }

    /** What a batch of this size shrinks to. Never less than 1. */
    public int batch(int size) {
        int divisor = switch (this) {
            case NORMAL -> 1;
            case REDUCED -> 2;
            case MINIMAL, EMERGENCY -> 4;
        };
        return Math.max(1, size / divisor);
    }

    /** The part of its budget that a cache may fill. */
    double cacheShare() {
        return switch (this) {
            case NORMAL -> 1;
            case REDUCED -> 0.5;
            case MINIMAL -> 0.25;
            case EMERGENCY -> 0;
        };
    }

    /** The name in health, events and settings. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
