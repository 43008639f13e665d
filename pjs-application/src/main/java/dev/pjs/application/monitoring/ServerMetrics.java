package dev.pjs.application.monitoring;

import dev.pjs.application.transport.DeliveryMetrics;

/** The port to the server's metrics. Thread-safe. Only {@link #scrape} may block. */
public interface ServerMetrics extends DeliveryMetrics, AutoCloseable {

    void connectionOpened();

    void connectionClosed();

    /** The first frame of a response was handed to the network, this many nanoseconds after its request arrived. */
    void firstFrame(long nanos);

    /** Frames were sent from the response cache. {@code size} is their total size before compression. */
    void framesReplayed(int count, int size);

    /** A request has been answered. The route is a pattern, never a client's own text. */
    void requestEnded(String route, int status);

    /** A request took this many nanoseconds, from its first header to the last byte of its response. */
    default void requestTimed(String route, long nanos) {}

    /** A response failed after its status had been sent. A client that leaves does not count. */
    default void responseBroken(String route) {}

    /** The head of the upstream's response arrived, this many nanoseconds after the request to it began. */
    default void upstreamResponded(int status, long nanos) {}

    /** A request to the upstream failed. The code is that of the error, such as {@code upstream_timeout}. */
    default void upstreamFailed(String code) {}

    /** A log line was dropped, because the log's destination did not keep up. */
    default void logLineDropped() {}

    /** All metrics in Prometheus's text format. */
    String scrape();

    /** Stops collecting. */
    @Override
    void close();
}
