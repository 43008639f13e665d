package dev.pjs.infrastructure.metrics;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionStore;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Records the server's metrics with Micrometer, and renders them in Prometheus's text format. */
@Singleton
final class PrometheusMetrics implements ServerMetrics {
    private static final double NANOS_PER_MILLI = 1e6;

    private final PrometheusMeterRegistry registry;
    private final JvmGcMetrics gcMetrics = new JvmGcMetrics();
    private final LongAdder connections = new LongAdder();
    private final LongAdder streams = new LongAdder();
    private final Map<String, Timer> requestTimes = new ConcurrentHashMap<>();
    private final Counter frames;
    private final Counter bytes;
    private final Counter droppedLogLines;
    private final DistributionSummary frameTime;
    private final DistributionSummary firstFrameTime;
    private final SessionStore sessions;

    @Inject
    PrometheusMetrics(SessionStore sessions, ResourceGuard guard, PrometheusMeterRegistry registry) {
        this.sessions = sessions;
        this.registry = registry;
        this.frames = counter("pjs.frames.processed", "Frames written");
        this.bytes = counter("pjs.bytes.streamed", "Bytes of frames, before compression");
        this.droppedLogLines = counter("pjs.log.lines.dropped", "Log lines that standard error did not take in time");
        this.frameTime = milliseconds("pjs.frame.processing.time.ms", "Time to compose one frame", 0.01, 0.1, 1, 10);
        this.firstFrameTime = milliseconds(
                "pjs.time.to.first.frame.ms",
                "Time from a request to its first frame",
                1,
                5,
                10,
                50,
                100,
                500,
                1000,
                5000);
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
    public void updateFellBack(String cause) {
        Counter.builder("pjs.update.fallbacks")
                .description("Whole loads for clients that hold a version")
                .tag("cause", cause)
                .register(registry)
                .increment();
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
    public void requestTimed(String route, long nanos) {
        requestTimes.computeIfAbsent(route, this::requestTimer).record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void responseBroken(String route) {
        counter("pjs.responses.broken", "Responses that failed after their status was sent", "route", route)
                .increment();
    }

    @Override
    public void upstreamResponded(int status, long nanos) {
        Timer.builder("pjs.upstream.response.duration")
                .description("Time to the head of the upstream's response")
                .tag("status", String.valueOf(status))
                .register(registry)
                .record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void upstreamFailed(String code) {
        counter("pjs.upstream.failures", "Requests to the upstream that failed", "code", code)
                .increment();
    }

    @Override
    public void logLineDropped() {
        droppedLogLines.increment();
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

    private Timer requestTimer(String route) {
        return Timer.builder("pjs.request.duration")
                .description("Time from a request's head to the last byte of its response")
                .tag("route", route)
                .register(registry);
    }

    private Counter counter(String name, String description, String... tags) {
        return Counter.builder(name).description(description).tags(tags).register(registry);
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
