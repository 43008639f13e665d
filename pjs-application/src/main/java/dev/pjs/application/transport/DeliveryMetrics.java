package dev.pjs.application.transport;

/**
 * Receives the metrics of deliveries. Called on their threads, for every frame, so it must be quick and thread-safe.
 */
public interface DeliveryMetrics {
    /** Records nothing. */
    DeliveryMetrics NONE = new DeliveryMetrics() {};

    /** A stream was added to a delivery. */
    default void streamOpened() {}

    /** A stream left its delivery, in whatever way. */
    default void streamClosed() {}

    /** A frame of this size, framing included, took this long to compose and hand to its link. */
    default void frameWritten(int bytes, long nanos) {}

    /**
     * A client that holds a version got a whole load. The cause is {@code unknown_base}, or one of {@link
     * dev.pjs.frame.Update.Fallback}.
     */
    default void updateFellBack(String cause) {}
}
