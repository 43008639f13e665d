package dev.pjs.bench.server;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.HdrHistogram.Histogram;

/** One request to one server, with the body that must come back. */
record Endpoint(URI server, String target, String coding, ByteBuffer expected) {

    /** Nanoseconds from a request until the given number of bytes has arrived, over an open connection. Every byte is checked. */
    Histogram timeTo(int bytes, Duration span) throws IOException {
        Histogram times = new Histogram(3);
        try (Connection connection = new Connection(server)) {
            long end = System.nanoTime() + span.toNanos();
            do {
                long start = System.nanoTime();
                long before = times.getTotalCount();
                getChecked(connection, received -> {
                    if (received >= bytes && times.getTotalCount() == before) {
                        times.recordValue(System.nanoTime() - start);
                    }
                });
            } while (System.nanoTime() - end < 0);
        }
        return times;
    }

    /** Bytes per second. Only each connection's first response is compared, so that the client is not the bottleneck. */
    double throughput(int connections, Duration span) throws InterruptedException, ExecutionException {
        long start = System.nanoTime();
        Callable<Long> reader = () -> {
            try (Connection connection = new Connection(server)) {
                getChecked(connection, received -> {});
                long bytes = expected.remaining();
                while (System.nanoTime() - start < span.toNanos()) {
                    check(connection.get(target, coding, piece -> {}) == expected.remaining());
                    bytes += expected.remaining();
                }
                return bytes;
            }
        };
        ExecutorService threads = Executors.newFixedThreadPool(connections);
        try {
            long bytes = 0;
            for (Future<Long> each : threads.invokeAll(Collections.nCopies(connections, reader))) {
                bytes += each.get();
            }
            return bytes * 1e9 / (double) (System.nanoTime() - start);
        } finally {
            threads.shutdownNow();
        }
    }

    private void getChecked(Connection connection, IntConsumer onProgress) throws IOException {
        ByteBuffer rest = expected.slice();
        connection.get(target, coding, piece -> {
            int count = piece.remaining();
            onProgress.accept(rest.position() + count);
            check(count <= rest.remaining() && piece.equals(rest.slice(rest.position(), count)));
            rest.position(rest.position() + count);
        });
        check(!rest.hasRemaining());
    }

    private void check(boolean right) {
        if (!right) {
            throw new IllegalStateException(server + " sent other bytes for " + target);
        }
    }
}
