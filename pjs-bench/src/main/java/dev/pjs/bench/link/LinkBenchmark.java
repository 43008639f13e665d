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

/** Loads every scenario with every {@link ResponseReader}, each over a simulated link of its own, and collects the timings. */
final class LinkBenchmark {
    /** After this long a load is mostly waiting for the link, so the next one starts concurrently. */
    private static final Duration STAGGER_DELAY = Duration.ofMillis(700);

    private static final Duration LOAD_TIMEOUT = Duration.ofMinutes(30);
    private static final List<ResponseReader> READERS = List.of(ResponseReader.values());

    private final ChildServer server;
    private final List<FirstScreenScenario> scenarios;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    LinkBenchmark(ChildServer server, List<FirstScreenScenario> scenarios) {
        this.server = server;
        this.scenarios = scenarios;
    }

    /** For each scenario, the medians over some rounds. Throws if any load brings a wrong document. */
    List<LinkResult> run(LinkProfile wire, int rounds) throws Exception {
        List<List<Timing>> all = new ArrayList<>();
        for (int i = 0; i < rounds; i++) {
            all.add(round(wire));
        }
        return IntStream.range(0, scenarios.size())
                .mapToObj(scenario -> new LinkResult(
                        scenarios.get(scenario).workload.label(),
                        median(all, scenario, ResponseReader.PLAIN),
                        median(all, scenario, ResponseReader.STREAMING),
                        median(all, scenario, ResponseReader.PJS)))
                .toList();
    }

    private static Timing median(List<List<Timing>> rounds, int scenario, ResponseReader reader) {
        int load = scenario * READERS.size() + READERS.indexOf(reader);
        return Timing.median(rounds.stream().map(round -> round.get(load)).toList());
    }

    private List<Timing> round(LinkProfile wire) throws Exception {
        List<Timing> timings = new ArrayList<>();
        List<Future<Callable<Timing>>> unchecked = new ArrayList<>();
        for (FirstScreenScenario scenario : scenarios) {
            for (ResponseReader reader : READERS) {
                unchecked.add(start(() -> load(wire, scenario, reader)));
                if (unchecked.stream().allMatch(Future::isDone)) {
                    check(unchecked, timings);
                }
            }
        }
        check(unchecked, timings);
        return timings;
    }

    /** Verifies finished loads. That takes CPU, so it runs between loads; and early, since retained trees slow the collector. */
    private static void check(List<Future<Callable<Timing>>> loads, List<Timing> timings) throws Exception {
        List<Callable<Timing>> checks = new ArrayList<>();
        for (Future<Callable<Timing>> load : loads) {
            checks.add(load.get(LOAD_TIMEOUT.toSeconds(), TimeUnit.SECONDS));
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
        thread.join(STAGGER_DELAY.toMillis());
        return task;
    }

    /** Loads a document, and returns a task that verifies it and computes the timing. */
    private Callable<Timing> load(LinkProfile wire, FirstScreenScenario scenario, ResponseReader reader)
            throws IOException, InterruptedException {
        try (LinkSimulator relay = new LinkSimulator(server.uri(), wire)) {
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
                ResponseReader.Result result = reader.read(body, scenario);
                long bytes = relay.downloaded() - before;
                return () -> {
                    scenario.check(result.tree());
                    return new Timing(
                            (result.firstScreenAt().find() - start) / 1e9, (result.wholeAt() - start) / 1e9, bytes);
                };
            }
        }
    }

    private static InputStream bodyOf(HttpResponse<InputStream> response, FirstScreenScenario scenario)
            throws IOException {
        String coding = response.headers().firstValue("Content-Encoding").orElse("no compression");
        if (response.statusCode() != 200 || !coding.equals("gzip")) {
            response.body().close();
            throw new IOException(scenario.workload.name + ": the server answered " + response.statusCode() + " with "
                    + coding + " (expected 200 with gzip, which takes a document of 1 KiB or more)");
        }
        return new GZIPInputStream(response.body(), 16 << 10);
    }
}
