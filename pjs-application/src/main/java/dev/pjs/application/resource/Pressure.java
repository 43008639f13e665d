package dev.pjs.application.resource;

import java.time.Duration;

/** The current resource pressure, which running work adapts to. Cheap enough to read for every batch, on any thread. */
public interface Pressure {
    /** No shortage, ever. */
    Pressure NONE = () -> Degradation.NORMAL;

    /** The level now. */
    Degradation level();

    /** How long low-priority work should pause after each batch. Zero unless the CPU is loaded and throttling is on. */
    default Duration bulkPause() {
        return Duration.ZERO;
    }
}
