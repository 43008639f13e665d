package dev.pjs.bench.link;

import dev.pjs.bench.ChildServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Has every contender load every scenario from a server, each through a relay of its own. */
final class Race {
    /** A load that has run for this long mostly waits, so the next one starts beside it. */
    private static final Duration HEAD_START = Duration.ofMillis(700);

    private static final Duration LONGEST_LOAD = Duration.ofMinutes(30);
    private static final List<Reader> READERS = List.of(Reader.values());

    private final ChildServer server;
    private final List<Scenario> scenarios;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    Race(ChildServer server, List<Scenario> scenarios) {
        this.server = server;
        this.scenarios = scenarios;
    }

    /** For each scenario, the medians over some rounds. Throws if any load brings a wrong document. */
    List<Outcome> run(Wire wire, int rounds) throws Exception {
        List<List<Timing>> all = new ArrayList<>();
        for (int i = 0; i < rounds; i++) {
            all.add(round(wire));
        }
        return IntStream.range(0, scenarios.size())
                .mapToObj(scenario -> new Outcome(
                        scenarios.get(scenario).workload.label(),
                        median(all, scenario, Reader.PLAIN),
                        median(all, scenario, Reader.STREAMING),
                        median(all, scenario, Reader.PJS)))
                .toList();
    }

    private static Timing median(List<List<Timing>> rounds, int scenario, Reader reader) {
        int load = scenario * READERS.size() + READERS.indexOf(reader);
        return Timing.median(rounds.stream().map(round -> round.get(load)).toList());
    }

    private List<Timing> round(Wire wire) throws Exception {
        List<Timing> timings = new ArrayList<>();
        List<Future<Callable<Timing>>> unchecked = new ArrayList<>();
        for (Scenario scenario : scenarios) {
            for (Reader reader : READERS) {
                unchecked.add(start(() -> load(wire, scenario, reader)));
                if (unchecked.stream().allMatch(Future::isDone)) {
                    check(unchecked, timings);
                }
            }
        }
        check(unchecked, timings);
        return timings;
    }

    /** Only while no load runs, since it takes CPU; but soon, since each unchecked tree slows the garbage collector. */
    private static void check(List<Future<Callable<Timing>>> loads, List<Timing> timings) throws Exception {
        List<Callable<Timing>> checks = new ArrayList<>();
        for (Future<Callable<Timing>> load : loads) {
            checks.add(load.get(LONGEST_LOAD.toSeconds(), TimeUnit.SECONDS));
        }
        loads.clear();
        for (Callable<Timing> check : checks) {
            timings.add(check.call());
        }
    }

    private static <T> Future<T> start(Callable<T> load) throws InterruptedException {
        FutureTask<T> task = new FutureTask<>(load);
        Thread thread = new Thread(task, "load");
        thread.setDaemon(true);
        thread.start();
        thread.join(HEAD_START.toMillis());
        return task;
    }

    /** Loads a document, and returns what checks it and gives the times. */
    private Callable<Timing> load(Wire wire, Scenario scenario, Reader reader)
            throws IOException, InterruptedException {
        try (Relay relay = new Relay(server.uri(), wire)) {
            HttpRequest opening = HttpRequest.newBuilder(
                            relay.reach(server.uri().resolve("/pjs/health")))
                    .build();
            client.send(opening, BodyHandlers.discarding());
            HttpRequest request = HttpRequest.newBuilder(relay.reach(server.uriOf(scenario.workload)))
                    .header("Accept", reader.mediaType)
                    .header("Accept-Encoding", "gzip")
                    .build();
            long before = relay.downloaded();
            long start = System.nanoTime();
            try (InputStream body = bodyOf(client.send(request, BodyHandlers.ofInputStream()), scenario)) {
                Reader.Result result = reader.read(body, scenario);
                long bytes = relay.downloaded() - before;
                return () -> {
                    scenario.check(result.tree());
                    return new Timing(
                            (result.firstScreenAt().find() - start) / 1e9, (result.wholeAt() - start) / 1e9, bytes);
                };
            }
        }
    }

    private static InputStream bodyOf(HttpResponse<InputStream> response, Scenario scenario) throws IOException {
        String coding = response.headers().firstValue("Content-Encoding").orElse("no compression");
        if (response.statusCode() != 200 || !coding.equals("gzip")) {
            response.body().close();
            throw new IOException(scenario.workload.name + ": the server answered " + response.statusCode() + " with "
                    + coding + " (expected 200 with gzip, which takes a document of 1 KiB or more)");
        }
        return new GZIPInputStream(response.body(), 16 << 10);
    }
}
