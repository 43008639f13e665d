package dev.pjs.application.resource;

import java.time.Duration;

/** What running work adapts to. Cheap enough to ask for every batch, on any thread. */
public interface Pressure {
    /** No shortage, ever. */
    Pressure NONE = () -> Degradation.NORMAL;

    /** The level now. */
    Degradation level();

    /** How long bulk work should rest after each batch. Zero unless the CPU is loaded and throttling is on. */
    default Duration bulkPause() {
        return Duration.ZERO;
    }
}
