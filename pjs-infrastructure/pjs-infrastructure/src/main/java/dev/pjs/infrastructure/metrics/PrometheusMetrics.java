package dev.pjs.infrastructure.metrics;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionStore;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Records the server's metrics with Micrometer, and renders them in Prometheus's text format. */
@Singleton
final class PrometheusMetrics implements ServerMetrics {
    private static final double NANOS_PER_MILLI = 1e6;

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics gcMetrics = new JvmGcMetrics();
    private final LongAdder connections = new LongAdder();
    private final LongAdder streams = new LongAdder();
    private final Counter frames = Counter.builder("pjs.frames.processed")
            .description("Frames written")
            .register(registry);
    private final Counter bytes = Counter.builder("pjs.bytes.streamed")
            .description("Bytes of frames, before compression")
            .register(registry);
    private final DistributionSummary frameTime =
            milliseconds("pjs.frame.processing.time.ms", "Time to compose one frame", 0.01, 0.1, 1, 10);
    private final DistributionSummary firstFrameTime = milliseconds(
            "pjs.time.to.first.frame.ms", "Time from a request to its first frame", 1, 5, 10, 50, 100, 500, 1000, 5000);
    private final SessionStore sessions;

    @Inject
    PrometheusMetrics(SessionStore sessions, ResourceGuard guard) {
        this.sessions = sessions;
        gauge("pjs.active.sessions", "Sessions that have neither ended nor expired", sessions::countLive);
        gauge("pjs.open.connections", "Open connections", connections::sum);
        gauge("pjs.active.streams", "Streams that are being delivered", streams::sum);
        List.of(
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        gcMetrics,
                        new GuardMetrics(guard),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    @Override
    public void connectionOpened() {
        connections.increment();
    }

    @Override
    public void connectionClosed() {
        connections.decrement();
    }

    @Override
    public void streamOpened() {
        streams.increment();
    }

    @Override
    public void streamClosed() {
        streams.decrement();
    }

    @Override
    public void frameWritten(int size, long nanos) {
        frames.increment();
        bytes.increment(size);
        frameTime.record(nanos / NANOS_PER_MILLI);
    }

    @Override
    public void framesReplayed(int count, int size) {
        frames.increment(count);
        bytes.increment(size);
    }

    @Override
    public void firstFrame(long nanos) {
        firstFrameTime.record(nanos / NANOS_PER_MILLI);
    }

    @Override
    public void requestEnded(String route, int status) {
        registry.counter("pjs.requests", "route", route, "status", String.valueOf(status))
                .increment();
    }

    @Override
    public String scrape() {
        // Prometheus's library reserves the ending "_created" and adds "_total" to counters, so it cannot write this
        // name.
        return """
                # HELP pjs_total_sessions_created Sessions created
                # TYPE pjs_total_sessions_created counter
                pjs_total_sessions_created\s""" + sessions.countCreated() + '\n' + registry.scrape();
    }

    @Override
    public void close() {
        gcMetrics.close();
        registry.close();
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder(name, value).description(description).register(registry);
    }

    private DistributionSummary milliseconds(String name, String description, double... buckets) {
        return DistributionSummary.builder(name)
                .description(description)
                .serviceLevelObjectives(buckets)
                .register(registry);
    }
}
