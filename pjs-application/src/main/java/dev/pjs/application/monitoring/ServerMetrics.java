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

    /** All metrics in Prometheus's text format. */
    String scrape();

    /** Stops collecting. */
    @Override
    void close();
}
