package dev.pjs.bench.load;

import static dev.pjs.bench.MarkdownTable.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.bench.ChildServer;
import dev.pjs.bench.ExternalServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import dev.pjs.infrastructure.client.PjsClient;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Two nodes with one Redis behind nginx. Java clients read a served file and a posted stream from the first, which is
 * killed when each has a part. The second has seen neither document before.
 */
final class Failover implements LoadScenario {
    private static final int TIMEOUT_SECONDS = 120;
    static final String REDIS = "bind 127.0.0.1\nport PORT\nsave \"\"\n";

    /** The first request is throttled, so that on any machine it is still being sent when the node is killed. */
    private static final String NGINX = """
            daemon off; master_process off; pid nginx.pid; error_log stderr; worker_rlimit_nofile 4096;
            events { worker_connections 4096; }
            http {
              access_log off; client_max_body_size 32m;
              client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
              map $request_method$arg_after $pace { GET &link_kbps=64; }
              upstream nodes { server %s; server %s backup; }
              server {
                listen 127.0.0.1:PORT;
                location / { proxy_http_version 1.1; proxy_pass http://nodes$request_uri$pace; }
              }
            }
            """;

    @Override
    public String name() {
        return "failover";
    }

    @Override
    public String run(boolean small) throws Exception {
        Workload document = SyntheticDocuments.people(5500);
        int each = small ? 3 : 50;
        int bytesBeforeKill = document.json.length / (small ? 20 : 4);
        try (ExternalServer redis = new ExternalServer(REDIS, "redis-server");
                ChildServer first = node(document, redis);
                ChildServer second = node(document, redis);
                ExternalServer nginx = new ExternalServer(
                        NGINX.formatted(first.uri().getAuthority(), second.uri().getAuthority()),
                        "nginx",
                        "-e",
                        "stderr",
                        "-p",
                        ".",
                        "-c")) {
            URI front = URI.create("http://127.0.0.1:" + nginx.port);
            PjsClient client = PjsClient.of();
            List<URI> sources =
                    List.of(front.resolve("/pjs/docs/" + document.name + "?format=ndjson"), post(front, document));
            List<FailoverClient> readers = new ArrayList<>();
            try {
                for (URI source : sources) {
                    Stream.generate(() -> new FailoverClient(client, source, document, bytesBeforeKill))
                            .limit(each)
                            .forEach(readers::add);
                }
                await(readers.stream().map(reader -> reader.midway));
                readers.forEach(FailoverClient::startTiming);
                first.process().destroyForcibly();
                await(readers.stream().map(reader -> reader.longestPause));
                return report(
                        document, List.of(readers.subList(0, each), readers.subList(each, 2 * each)), nginx.log());
            } finally {
                readers.forEach(reader -> reader.live.close());
            }
        }
    }

    private String report(Workload document, List<List<FailoverClient>> kinds, List<String> nginxLog)
            throws IOException {
        MarkdownTable table = new MarkdownTable(
                format("%s, %.1f MB", name(), document.json.length / 1e6),
                "Clients",
                "Cut off",
                "Resumed, and exact",
                "Longest pause, median, ms",
                "Worst, ms");
        for (List<FailoverClient> readers : kinds) {
            String path = readers.get(0).source.getPath();
            long cut = nginxLog.stream()
                    .filter(line -> line.contains("while reading upstream") && line.contains(path))
                    .count();
            if (cut != readers.size()) {
                throw new IOException("nginx saw " + cut + " of " + readers.size() + " reads of " + path + " cut off");
            }
            long[] millis = readers.stream()
                    .mapToLong(reader -> reader.longestPause.join().toMillis())
                    .sorted()
                    .toArray();
            table.add(
                    path.startsWith("/pjs/docs/") ? "A served file" : "A posted stream",
                    "" + readers.size(),
                    "" + cut,
                    "" + millis.length,
                    "" + millis[millis.length / 2],
                    "" + millis[millis.length - 1]);
        }
        return table.toString();
    }

    private static ChildServer node(Workload document, ExternalServer redis) throws IOException {
        return ChildServer.serving(
                List.of(document),
                SMALL_HEAP,
                Map.of("PJS_REDIS_URL", "redis://127.0.0.1:" + redis.port, "PJS_REDIS_TIMEOUT", "10s"));
    }

    /** Posts the document to a new session, and gives the URL of its frames. */
    private static URI post(URI front, Workload document) throws IOException, InterruptedException {
        ObjectMapper json = new ObjectMapper();
        String session = json.readTree(
                        create(front.resolve("/pjs/sessions"), "").body())
                .required("session_id")
                .asText();
        String rules = json.writeValueAsString(
                document.rules.stream().map(Object::toString).toList());
        String body = "{\"rules\":" + rules + ",\"data\":" + new String(document.json, UTF_8) + "}";
        return front.resolve(create(front.resolve("/pjs/stream/" + session), body)
                .headers()
                .firstValue("Location")
                .orElseThrow());
    }

    private static HttpResponse<String> create(URI url, String body) throws IOException, InterruptedException {
        HttpResponse<String> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(url)
                                .version(HttpClient.Version.HTTP_1_1)
                                .POST(HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != 201) {
            throw new IOException("a post was answered with " + response.statusCode() + ": " + response.body());
        }
        return response;
    }

    private static void await(Stream<CompletableFuture<?>> all)
            throws ExecutionException, InterruptedException, TimeoutException {
        CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new)).get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }
}
