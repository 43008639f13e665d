package dev.pjs.infrastructure.redis;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The metrics of a {@link RedisConnection}: whether it is up, and the time and outcome of its calls. */
final class RedisMetrics {
    private final Timer succeeded;
    private final Timer failed;

    RedisMetrics(MeterRegistry meters, BooleanSupplier available) {
        Gauge.builder("pjs.redis.up", () -> available.getAsBoolean() ? 1 : 0)
                .description("1 while Redis can be used")
                .register(meters);
        succeeded = timer(meters, "ok");
        failed = timer(meters, "failed");
    }

    /** Records a call that began at this {@link System#nanoTime}. */
    void callEnded(long startedAt, boolean success) {
        (success ? succeeded : failed).record(System.nanoTime() - startedAt, TimeUnit.NANOSECONDS);
    }

    private static Timer timer(MeterRegistry meters, String outcome) {
        return Timer.builder("pjs.redis.call.duration")
                .description("Calls to Redis, each of one or a few commands")
                .tag("outcome", outcome)
                .register(meters);
    }
}
