package dev.pjs.application.resource;

import java.util.Locale;

/** How far the server cuts back when a resource is low. No level changes or drops data. */
public enum Degradation {
    /** Everything runs. */
    NORMAL,
    /** Half batches, caches trimmed, cheaper compression. */
    REDUCED,
    /** Quarter batches, and no new large uploads or exports. */
    MINIMAL,
    /** No new work. Running streams finish, and a file job stops. */
    EMERGENCY;

    /** Whether this level is the same as the other, or more severe. */
    public boolean isAtLeast(Degradation other) {
        return compareTo(other) >= 0;
    }

    /** The size to use at this level for a batch that normally has this size. Never less than 1. */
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
