package dev.pjs.bench.compression;

import static dev.pjs.bench.MarkdownTable.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.ExternalServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.Workload;
import dev.pjs.bench.server.ExpectedResponse;
import dev.pjs.frame.Plan;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The proxy beside nginx with gzip. Both are in front of one nginx that serves the minified documents, and both may use
 * every core. Clients send a browser's {@code Accept-Encoding}, and request each document in turn.
 */
final class ProxyRate {
    private static final int CLIENTS = 8;
    private static final int ROUNDS = 3;
    private static final int WARM_UP_ROUNDS = 8;
    private static final Duration ROUND = Duration.ofSeconds(1);

    private static final String NGINX = """
            daemon off; pid nginx.pid; error_log stderr; %s
            events {}
            http {
              access_log off; default_type application/json;
              client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
              %s
            }
            """;
    private static final String ORIGIN = "sendfile on; server { listen 127.0.0.1:PORT; root .; }";
    private static final String GZIP_PROXY = """
            upstream api { server 127.0.0.1:%d; keepalive 16; }
            gzip on; gzip_types application/json;
            proxy_http_version 1.1; proxy_set_header Connection ""; proxy_max_temp_file_size 0; proxy_buffers 32 64k;
            server {
              listen 127.0.0.1:PORT;
              location /6/ { gzip_comp_level 6; proxy_pass http://api/; }
              location /1/ { gzip_comp_level 1; proxy_pass http://api/; }
            }
            """;

    private final String name;
    private final List<URI> targets = new ArrayList<>();
    private final double[] rates = new double[ROUNDS];
    private final double[] cpuMillis = new double[ROUNDS];
    private long wireBytes;

    private ProxyRate(String name) {
        this.name = name;
    }

    static MarkdownTable of(List<Workload> documents) throws Exception {
        ProxyRate pjs = new ProxyRate("PJS, frames");
        ProxyRate level6 = new ProxyRate("nginx, gzip level 6");
        ProxyRate level1 = new ProxyRate("nginx, gzip level 1");
        List<ProxyRate> contenders = List.of(pjs, level6, level1);
        try (ExternalServer origin = nginx("master_process off;", ORIGIN);
                ExternalServer front = nginx("worker_processes auto;", GZIP_PROXY.formatted(origin.port));
                ChildServer proxy = ChildServer.serving(
                        List.of(), List.of(), Map.of("PJS_UPSTREAM_URL", "http://127.0.0.1:" + origin.port))) {
            for (Workload document : documents) {
                Plan plan = new ExpectedResponse(document).plan;
                byte[] json = plan.document().root().toByteArray();
                String file = pjs.targets.size() + ".json";
                origin.write(file, json);
                pjs.add(proxy.uri() + "/" + file + queryOf(document), ExpectedResponse.ndjson(plan));
                level6.add("http://127.0.0.1:" + front.port + "/6/" + file, json);
                level1.add("http://127.0.0.1:" + front.port + "/1/" + file, json);
            }
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                pjs.measure(0, proxy.process());
            }
            for (int round = 0; round < ROUNDS; round++) {
                for (ProxyRate contender : contenders) {
                    contender.measure(round, contender == pjs ? proxy.process() : front.process());
                }
            }
        }
        MarkdownTable table =
                new MarkdownTable("Proxy", "Responses a second", "CPU for each, ms", "Mean size, KB", "PJS's rate");
        for (ProxyRate contender : contenders) {
            table.add(
                    contender.name,
                    format("%.0f", median(contender.rates)),
                    format("%.1f", median(contender.cpuMillis)),
                    format("%.0f", contender.wireBytes / 1e3 / documents.size()),
                    contender == pjs ? "" : format("**%.2fx**", median(pjs.rates) / median(contender.rates)));
        }
        return table;
    }

    private static ExternalServer nginx(String processes, String http) throws IOException, InterruptedException {
        return new ExternalServer(NGINX.formatted(processes, http), "nginx", "-e", "stderr", "-p", ".", "-c");
    }

    private static String queryOf(Workload document) {
        return document.rules.stream()
                .map(rule -> "&pjs_rule=" + URLEncoder.encode(rule.toString(), UTF_8))
                .collect(Collectors.joining("", "?pjs_format=ndjson", ""));
    }

    private void add(String url, byte[] expected) throws IOException {
        targets.add(URI.create(url));
        wireBytes += new Download(URI.create(url), Download.BROWSER)
                .checked(expected)
                .size();
    }

    /** Runs one round. Each client finishes its pass over the documents, so that all count equally. */
    private void measure(int round, ProcessHandle server) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        try {
            long cpuBefore = cpuNanos(server);
            long start = System.nanoTime();
            List<Callable<Integer>> clients = IntStream.range(0, CLIENTS)
                    .<Callable<Integer>>mapToObj(client -> () -> requestUntil(start + ROUND.toNanos(), client))
                    .toList();
            int responses = 0;
            for (Future<Integer> client : threads.invokeAll(clients)) {
                responses += client.get();
            }
            rates[round] = responses * 1e9 / (System.nanoTime() - start);
            cpuMillis[round] = (cpuNanos(server) - cpuBefore) / 1e6 / responses;
        } finally {
            threads.shutdown();
        }
    }

    private int requestUntil(long deadline, int firstTarget) throws IOException {
        int count = 0;
        while (count % targets.size() != 0 || System.nanoTime() - deadline < 0) {
            Download unused = new Download(targets.get((firstTarget + count++) % targets.size()), Download.BROWSER);
        }
        return count;
    }

    private static long cpuNanos(ProcessHandle server) {
        return Stream.concat(Stream.of(server), server.descendants())
                .mapToLong(process ->
                        process.info().totalCpuDuration().orElseThrow().toNanos())
                .sum();
    }

    private static double median(double[] rounds) {
        return Arrays.stream(rounds).sorted().toArray()[ROUNDS / 2];
    }
}
