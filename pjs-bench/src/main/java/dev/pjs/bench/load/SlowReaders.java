package dev.pjs.bench.load;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.Workload;
import dev.pjs.bench.server.ExpectedResponse;
import dev.pjs.frame.ResumePoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Many readers of one 5 MB document. All are under way at once, and each takes as long as a slow link would need for it. */
record SlowReaders(Kind kind) implements LoadScenario {
    private static final Duration ARRIVAL_INTERVAL = Duration.ofMillis(1);

    enum Kind {
        PLAIN(5000, "identity", 64 << 10),
        GZIP(5000, "gzip", 16 << 10),
        /** Each reader resumes after another frame, in the first three quarters of the stream, and decodes its response. */
        RESUMED(5000, "gzip", 16 << 10);

        final int readers;
        final String coding;
        final int bytesARead;

        Kind(int readers, String coding, int bytesARead) {
            this.readers = readers;
            this.coding = coding;
            this.bytesARead = bytesARead;
        }
    }

    @Override
    public String name() {
        return "readers-" + kind.name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String run(boolean small) throws Exception {
        Workload document = Workload.dashboard();
        List<String> flags = Stream.concat(SMALL_HEAP.stream(), Stream.of(MemoryFootprint.FLAG))
                .toList();
        try (ChildServer server =
                        ChildServer.serving(List.of(document), flags, Map.of("PJS_RATE_LIMIT_PER_SECOND", "1000000"));
                ClientGroup crowd = new ClientGroup(server.uri())) {
            ExpectedResponse reference = new ExpectedResponse(document);
            Run run = new Run(server, crowd, reference);
            if (small) {
                return run.measure(20, Duration.ofMillis(100));
            }
            reference.warmUp(server, Duration.ofSeconds(5));
            run.finish(run.begin(100, Duration.ZERO));
            return run.measure(kind.readers, Duration.ofSeconds(25));
        }
    }

    private final class Run {
        private final ChildServer server;
        private final ClientGroup crowd;
        private final String target;
        private final ByteBuffer expected;
        private final String id;
        private final int[] frameEnds;
        private CompletableFuture<Long> letGoAt = new CompletableFuture<>();

        Run(ChildServer server, ClientGroup crowd, ExpectedResponse reference) throws IOException {
            this.server = server;
            this.crowd = crowd;
            byte[] wire = reference.wire(server, kind.coding);
            byte[] frames = ExpectedResponse.ndjson(reference.plan);
            this.target = reference.target(server);
            this.expected = ByteBuffer.wrap(kind == Kind.RESUMED ? frames : wire);
            this.id = reference.plan.id();
            this.frameEnds = IntStream.rangeClosed(1, frames.length)
                    .filter(end -> frames[end - 1] == '\n')
                    .toArray();
        }

        /** Health is not probed while memory is measured, since that stops the server for a full collection. */
        String measure(int count, Duration span) throws Exception {
            HealthProbe health = new HealthProbe(server.uri());
            MemoryFootprint idle = MemoryFootprint.of(server.process());
            List<SlowClient> readers = health.during(() -> begin(count, span));
            String onArrival = health.at(99);
            MemoryFootprint busy = MemoryFootprint.of(server.process());
            Duration took = health.during(() -> finish(readers));

            long compressed = readers.stream()
                    .filter(reader -> kind == Kind.GZIP || reader.wasCompressed())
                    .count();
            MarkdownTable table = new MarkdownTable(name(), "");
            table.add("Readers that got every byte", format("%,d", readers.size()));
            table.add("Of them with gzip", format("%,d", compressed));
            table.add("Seconds until the last had all", format("%.1f", took.toMillis() / 1e3));
            table.add("Health, median, ms", health.at(50));
            table.add("Health, 99th percentile, ms", health.at(99));
            table.add("The same while they arrive", onArrival);
            table.add("Health, most, ms", health.at(100));
            table.add("Heap for each reader, KB", format("%.1f", (busy.heap() - idle.heap()) / 1e3 / count));
            table.add("Direct memory for each, KB", format("%.1f", (busy.direct() - idle.direct()) / 1e3 / count));
            return table.toString();
        }

        List<SlowClient> begin(int count, Duration span) throws Exception {
            letGoAt = new CompletableFuture<>();
            List<SlowClient> readers = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                // Readers resume at the same intervals at which they connected.
                long lag = i * ARRIVAL_INTERVAL.toNanos();
                SlowClient reader = reader(i, span, letGoAt.thenApply(at -> at + lag));
                readers.add(reader);
                crowd.add(reader, channel -> reader.setUp(channel, kind.bytesARead, kind == Kind.RESUMED));
                LockSupport.parkNanos(ARRIVAL_INTERVAL.toNanos());
            }
            ClientGroup.await(readers.stream().map(reader -> reader.halted).toList());
            return readers;
        }

        private SlowClient reader(int number, Duration span, CompletableFuture<Long> goesOnAt) {
            if (kind != Kind.RESUMED) {
                return new SlowClient(target, kind.coding, expected, span, goesOnAt);
            }
            int seq = number % (frameEnds.length * 3 / 4);
            return new SlowClient(
                    target + "&after=" + new ResumePoint(id, seq),
                    kind.coding,
                    expected.duplicate().position(frameEnds[seq]),
                    span,
                    goesOnAt);
        }

        Duration finish(List<SlowClient> readers) throws Exception {
            long start = System.nanoTime();
            letGoAt.complete(start);
            if (ClientGroup.await(readers.stream().map(reader -> reader.outcome).toList())
                    .contains(VerifyingClient.Outcome.ASKED_TO_RETRY)) {
                throw new IOException("the server turned readers away with 503");
            }
            return Duration.ofNanos(System.nanoTime() - start);
        }
    }
}
