package dev.pjs.transport.netty.connection;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.cache.ResponseCache;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.flow.ResponseLink;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpRequest;

/** Creates the {@link ResponseWriter} of each request. One is shared by all connections. */
public final class ResponseWriterFactory {
    private final Settings settings;
    private final CompressorPool compressors;
    private final ResponseCache responseCache;
    private final Pressure pressure;
    private final ServerMetrics metrics;

    public ResponseWriterFactory(
            Settings settings,
            CompressorPool compressors,
            ResponseCache responseCache,
            Pressure pressure,
            ServerMetrics metrics) {
        this.settings = settings;
        this.compressors = compressors;
        this.responseCache = responseCache;
        this.pressure = pressure;
        this.metrics = metrics;
    }

    /** {@code onEnd} runs when the last byte of the response has reached the kernel. */
    ResponseWriter create(Channel channel, HttpRequest request, Runnable onEnd) {
        ResponseLink link = new ResponseLink(channel, pressure, onEnd);
        return new ResponseWriter(link, request, settings, compressors, responseCache, pressure, metrics);
    }
}
