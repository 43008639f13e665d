package dev.pjs.bench.load;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.ExternalServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.load.WatchingClient.Stall;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Watchers of a 1 MB topic that changes twice a second. A fifth begin with a whole load, and the others with the version
 * that they hold. A tenth stop reading until the end, half of them within their load.
 * With two nodes, the one that takes the PUTs is killed after the first round, and its watchers move to the other.
 */
record Watchers(boolean twoNodes) implements LoadScenario {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @Override
    public String name() {
        return twoNodes ? "watchers-failover" : "watchers";
    }

    @Override
    public String run(boolean small) throws Exception {
        if (!twoNodes) {
            try (ChildServer only = node(Map.of())) {
                return new Run(small, small ? 40 : 5000).on(only, only).report(name());
            }
        }
        try (ExternalServer redis = new ExternalServer(Failover.REDIS, "redis-server")) {
            Map<String, String> shared =
                    Map.of("PJS_REDIS_URL", "redis://127.0.0.1:" + redis.port, "PJS_REDIS_TIMEOUT", "10s");
            try (ChildServer killed = node(shared);
                    ChildServer survivor = node(shared)) {
                return new Run(small, small ? 40 : 500).on(killed, survivor).report(name());
            }
        }
    }

    private static ChildServer node(Map<String, String> own) throws IOException {
        Map<String, String> settings = new HashMap<>(own);
        settings.put("PJS_ALLOW_PUBLISH", "true");
        settings.put("PJS_STALL_TIMEOUT", "10m"); // or the server would soon be rid of the stalled watchers
        return ChildServer.serving(
                List.of(),
                Stream.concat(SMALL_HEAP.stream(), Stream.of(MemoryFootprint.FLAG))
                        .toList(),
                settings);
    }

    /** One run, and its figures. */
    private static final class Run {
        /** More than {@code version_memory} holds, so that it is full before memory is first measured. */
        private static final int EARLIER_VERSIONS = 24;

        private static final int ARRIVING_AT_ONCE = 500;

        /** The first so many build the document. They include one of each kind of stall. */
        private static final int APPLYING = 21;

        private final boolean small;
        private final int count;
        private final long intervalNanos;
        private final PublishedVersions versions;
        private final List<WatchingClient> reading = new ArrayList<>();
        private final List<WatchingClient> all = new ArrayList<>();
        private final Queue<Long> lagNanos = new ConcurrentLinkedQueue<>();
        private final List<MemoryFootprint> memory = new ArrayList<>();
        private volatile int firstTimedVersion = Integer.MAX_VALUE;
        private long nextPublishAt = System.nanoTime();

        Run(boolean small, int count) {
            this.small = small;
            this.count = count;
            this.intervalNanos = Duration.ofMillis(small ? 50 : 500).toNanos();
            this.versions = new PublishedVersions(small ? 1500 : 9500);
        }

        /** The two may be the same node, which is then not killed. */
        Run on(ChildServer first, ChildServer last) throws Exception {
            for (int i = 0; i < (small ? 1 : EARLIER_VERSIONS); i++) {
                versions.publishNext((i % 2 == 0 ? first : last).uri());
            }
            try (ClientGroup ofLast = new ClientGroup(last.uri());
                    ClientGroup ofFirst = new ClientGroup(first.uri())) {
                arrive(ofFirst, ofLast, first.uri());
                settle(last);
                firstTimedVersion = versions.count();
                publishRound(first.uri());
                settle(last);
                publish(first.uri());
                if (!first.equals(last)) {
                    first.process().destroyForcibly();
                }
                for (int round = 0; round < (small ? 1 : 3); round++) {
                    publishRound(last.uri());
                    settle(last);
                }
                all.forEach(WatchingClient::resume);
                awaitCurrent(all);
            }
            return this;
        }

        /** The topic goes on changing meanwhile, so the stalled watchers stall on different versions. */
        private void arrive(ClientGroup ofFirst, ClientGroup ofLast, URI publishTo) throws Exception {
            while (all.size() < count) {
                List<CompletableFuture<Boolean>> arriving = new ArrayList<>();
                for (int i = all.size(); i < count && arriving.size() < ARRIVING_AT_ONCE; i++) {
                    Stall stall = i % 10 != 0 ? Stall.NEVER : i / 20 % 2 == 0 ? Stall.DURING_LOAD : Stall.AFTER_LOAD;
                    IntConsumer onVersion = stall == Stall.NEVER ? this::time : number -> {};
                    WatchingClient client = new WatchingClient(versions, ofLast, stall, i < APPLYING, onVersion);
                    if (i >= APPLYING && i % 5 != 0) {
                        client.holdNewest();
                    }
                    client.connect((i + i / 10) % 2 == 0 ? ofFirst : ofLast);
                    arriving.add(client.started);
                    all.add(client);
                    if (stall == Stall.NEVER) {
                        reading.add(client);
                    }
                }
                ClientGroup.await(arriving);
                publish(publishTo);
            }
        }

        private void time(int version) {
            if (version >= firstTimedVersion) {
                lagNanos.add(System.nanoTime() - versions.sentAt(version));
            }
        }

        private void publishRound(URI node) throws IOException, InterruptedException {
            for (int i = 0; i < (small ? 3 : 10); i++) {
                publish(node);
            }
        }

        private void publish(URI node) throws IOException, InterruptedException {
            TimeUnit.NANOSECONDS.sleep(nextPublishAt - System.nanoTime());
            nextPublishAt = System.nanoTime() + intervalNanos;
            versions.publishNext(node);
        }

        /** Measuring memory stops the server for a full collection, so no update is under way then. */
        private void settle(ChildServer node) throws IOException, InterruptedException {
            awaitCurrent(reading);
            if (!small) {
                memory.add(MemoryFootprint.of(node.process()));
            }
        }

        private static void awaitCurrent(List<WatchingClient> clients) throws IOException, InterruptedException {
            long deadline = System.nanoTime() + TIMEOUT.toNanos();
            for (WatchingClient client : clients) {
                while (!client.isCurrent()) {
                    if (System.nanoTime() - deadline > 0) {
                        throw new IOException("a watcher lacked the newest version for " + TIMEOUT.toSeconds() + " s");
                    }
                    Thread.sleep(10);
                }
            }
        }

        String report(String name) throws IOException {
            int exact = 0;
            for (WatchingClient client : all) {
                exact += client.checkDocument() ? 1 : 0;
            }
            long[] millis = lagNanos.stream()
                    .mapToLong(TimeUnit.NANOSECONDS::toMillis)
                    .sorted()
                    .toArray();
            MarkdownTable table = new MarkdownTable(
                    format("%s, %.2f MB", name, versions.newest().length() / 1e6), "");
            table.add("Ended with the last version", "" + all.size());
            table.add("Built the document, which was exact", "" + exact);
            table.add("Stalled", "" + (all.size() - reading.size()));
            table.add(
                    "Reconnected",
                    "" + all.stream().filter(WatchingClient::hasReconnected).count());
            table.add(
                    "With gzip",
                    "" + all.stream().filter(WatchingClient::isCompressed).count());
            table.add("Versions timed", "" + (versions.count() - firstTimedVersion));
            table.add("Behind, median, ms", "" + millis[millis.length / 2]);
            table.add("Behind, 99th percentile, ms", "" + millis[millis.length * 99 / 100]);
            table.add("Behind, worst, ms", "" + millis[millis.length - 1]);
            if (!small) {
                table.add(
                        "Live heap before and after each round, MB",
                        megabytes(memory.stream().map(MemoryFootprint::heap)));
                table.add("Direct memory then, MB", megabytes(memory.stream().map(MemoryFootprint::direct)));
            }
            return table.toString();
        }

        private static String megabytes(Stream<Long> bytes) {
            return bytes.map(value -> format("%.0f", value / 1e6)).collect(Collectors.joining(", "));
        }
    }
}
