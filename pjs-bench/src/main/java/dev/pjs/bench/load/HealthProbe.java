package dev.pjs.bench.load;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.server.Connection;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.HdrHistogram.Histogram;

/** Requests the server's health as a load balancer would: at a steady rate, and each time on a new connection. */
final class HealthProbe {
    private static final Duration INTERVAL = Duration.ofMillis(20);
    private static final String HEALTH = "/pjs/health";

    private final Histogram times = new Histogram(3);
    private final URI server;

    HealthProbe(URI server) throws IOException {
        this.server = server;
        ask();
    }

    /** Probes for as long as the work takes. Throws if any response is not 200. */
    <T> T during(Callable<T> work) throws Exception {
        AtomicBoolean over = new AtomicBoolean();
        FutureTask<Boolean> probing = new FutureTask<>(() -> {
            do {
                long nanos = ask();
                // Corrects for coordinated omission: a slow response also counts for the probes that it delayed.
                times.recordValueWithExpectedInterval(nanos, INTERVAL.toNanos());
                Thread.sleep(Math.max(0, INTERVAL.minusNanos(nanos).toMillis()));
            } while (!over.get());
            return true;
        });
        Thread thread = new Thread(probing, "health");
        thread.setDaemon(true);
        thread.start();
        T result;
        try {
            result = work.call();
        } finally {
            over.set(true);
        }
        probing.get();
        return result;
    }

    /** Milliseconds at a percentile. */
    String at(double percentile) {
        return format("%.1f", times.getValueAtPercentile(percentile) / 1e6);
    }

    private long ask() throws IOException {
        long start = System.nanoTime();
        try (Connection connection = new Connection(server)) {
            connection.get(HEALTH, "identity", piece -> {});
        }
        return System.nanoTime() - start;
    }
}
