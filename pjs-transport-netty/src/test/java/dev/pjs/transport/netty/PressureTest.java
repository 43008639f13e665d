package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.testing.Streams;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What clients and operators see of each level, on a real server whose readings are scripted. */
@ExtendWith(NoLeaks.class)
class PressureTest implements ResourceProbe {
    private static final long MIB = 1 << 20;
    private static final String ROWS = IntStream.range(0, 100_000)
            .mapToObj(i -> "{\"n\":" + (long) i * i % 9973 + ",\"id\":" + i + "}")
            .collect(Collectors.joining(",", "[", "]"));

    private volatile int percent = 10;

    private TestServer start(String... settings) {
        return new TestServer(
                null,
                TestServer.settingsOf(settings),
                binder -> binder.bind(ResourceProbe.class).toInstance(this));
    }

    private void fill(TestServer server, int to) {
        percent = to;
        server.guard().sample();
    }

    @Test
    void rulesThatNeedTooMuchMemoryAreRefusedBesideLateValuesToo() throws Exception {
        percent = 0;
        CompletableFuture<String> late = new CompletableFuture<>();
        Draft draft = Draft.of("[null" + ",[1,2]".repeat(500_000) + "]").with("/0", Late.value(late, Draft::of));
        Routes routes = Routes.of(PjsMapper.of(new ObjectMapper())).get("/pairs", call -> draft);
        try (TestServer server =
                new TestServer(null, TestServer.settingsOf("resource_budget.memory.hard_limit=64MB"), binder -> {
                    binder.bind(ResourceProbe.class).toInstance(this);
                    binder.bind(Routes.class).toInstance(routes);
                })) {
            assertProblem(server.get("/pairs?format=sse&rule=$..%5B0%5D=high"), 413, "too_large", "rules select");
            assertThat(late).isCancelled();
        }
    }

    @Test
    void inAnEmergencyAWatcherThatHoldsOnToAnOldVersionIsCutOffAndNoOther() throws Exception {
        String topic = "/pjs/topics/rows";
        try (TestServer server = start("allow_publish=true")) {
            TopicsContract.publish(server, topic, ROWS);
            String watch = topic + "?format=ndjson&watch=true";
            try (Socket stalled = server.raw("GET " + watch + " HTTP/1.1\nHost: localhost\nConnection: close\n\n");
                    TestWatch reading = new TestWatch(server, watch)) {
                assertThat(stalled.getInputStream().read()).isEqualTo('H');
                reading.next();
                for (String next : List.of("[1]", "[2]")) {
                    TopicsContract.publish(server, topic, next);
                    reading.next();
                }
                fill(server, 97);
                fill(server, 10);
                TopicsContract.publish(server, topic, "[3]");

                reading.next();
                assertThat(reading.document()).isEqualTo("[3]");
                assertThat(new String(stalled.getInputStream().readAllBytes(), UTF_8))
                        .contains("\"code\":\"unavailable\"", "far behind")
                        .doesNotContain("complete");
            }
        }
    }

    @Test
    void healthMetricsAndTheWebhookFollowTheLevelAndOnlyReadinessFails() throws Exception {
        BlockingQueue<String> posted = new LinkedBlockingQueue<>();
        HttpServer hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        hook.createContext("/", exchange -> {
            posted.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(204, -1);
        });
        hook.start();
        try (TestServer server =
                start("webhook.url=http://127.0.0.1:" + hook.getAddress().getPort(), "webhook.secret=s")) {
            percent = 96; // the server notices by itself
            assertThat(posted.take())
                    .contains("DegradationChanged", "\"resource\":\"memory\",\"from\":\"normal\",\"to\":\"emergency\"");
            assertThat(posted.take()).contains("ResourceWarning", "memory_soft_limit");

            assertThat(server.get("/pjs/health").body())
                    .contains("\"status\":\"unhealthy\"")
                    .contains("\"memory_usage_mb\":9600,\"memory_limit_mb\":10000,\"memory_percent\":96.0")
                    .contains("\"degradation\":\"emergency\"", "\"warnings\":[\"memory_soft_limit\"]");
            assertThat(server.get("/pjs/health/live").statusCode()).isEqualTo(200);
            assertProblem(server.get("/pjs/health/ready"), 503, "unavailable", "(degradation.memory.emergency)");
            assertThat(server.get("/metrics").body().lines())
                    .contains(
                            "pjs_degradation_level 3.0",
                            "pjs_degradation_changes_total{to=\"emergency\"} 1.0",
                            "pjs_resource_warning{warning=\"memory_soft_limit\"} 1.0");

            percent = 75;
            assertThat(posted.take()).contains("\"from\":\"emergency\",\"to\":\"reduced\"");
            assertThat(json(server.get("/pjs/health")).get("status").asText()).isEqualTo("degraded");
            assertThat(server.get("/pjs/health/ready").statusCode()).isEqualTo(200);
        } finally {
            hook.stop(0);
        }
    }

    @Test
    void reducedCompressesMoreCheaplyToTheSameBytes() throws Exception {
        try (TestServer server = start()) {
            byte[] usual = gzipped(server);
            fill(server, 75);
            byte[] cheap = gzipped(server);

            assertThat(cheap.length).isGreaterThan(usual.length * 105 / 100);
            assertThat(new GZIPInputStream(new ByteArrayInputStream(cheap)))
                    .hasSameContentAs(new GZIPInputStream(new ByteArrayInputStream(usual)));
        }
    }

    private static byte[] gzipped(TestServer server) throws Exception {
        return TestServer.HTTP_1
                .send(
                        server.request("/pjs/encode", "Accept-Encoding", "gzip")
                                .POST(BodyPublishers.ofString(ROWS))
                                .build(),
                        BodyHandlers.ofByteArray())
                .body();
    }

    @Test
    void minimalRefusesLargeUploadsHoweverTheyComeAndTakesSmallOnes() throws Exception {
        try (TestServer server = start();
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            fill(server, 90);
            String setting = "(degradation.memory.minimal)";

            assertThat(server.converse(
                            "POST /pjs/encode HTTP/1.0\nContent-Length: 1048576\n\n7" + " ".repeat((1 << 20) - 1)))
                    .contains("\"complete\"");
            assertProblem(server.post("/pjs/encode", ROWS), 503, "unavailable", setting);
            assertThat(server.post("/pjs/encode", ROWS).headers().firstValue("Retry-After"))
                    .isPresent();
            assertProblem(Uploads.chunked(server, "/pjs/encode", ROWS), 503, "unavailable", setting);
            assertProblem(Uploads.gzipped(server, "/pjs/encode", ROWS), 503, "unavailable", setting);
            assertThat(socket.send("{'type':'encode','stream':'a','data':" + ROWS + "}")
                            .read())
                    .contains(setting);
        }
    }

    @Test
    void anEmergencyTakesNoNewWorkAndLosesNoneOfTheOld(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("rows.json"), ROWS);
        try (TestServer server = start("directory=" + folder);
                TestSocket socket = new TestSocket(server.url("/ws"));
                InputStream running = server.open("/pjs/docs/rows.json?format=ndjson")) {
            String session =
                    json(server.post("/pjs/sessions", "")).get("session_id").asText();
            String other =
                    json(server.post("/pjs/sessions", "")).get("session_id").asText();
            server.post("/pjs/stream/" + session, "{\"data\":" + ROWS + "}");
            fill(server, 99);

            assertProblem(server.get("/pjs/docs/rows.json"), 503, "unavailable", "no new work");
            assertProblem(server.post("/pjs/sessions", ""), 503, "unavailable", "no new work");
            assertThat(socket.send("{'type':'subscribe','stream':'a','document':'rows.json'}")
                            .read())
                    .contains("\"stream\":\"a\"", "no new work");
            assertThat(server.send("DELETE", "/pjs/sessions/" + other, null).statusCode())
                    .isEqualTo(204);
            assertIsTheDocument(new String(running.readAllBytes(), UTF_8));

            fill(server, 10);
            assertIsTheDocument(server.get("/pjs/stream/" + session + "/frames?format=ndjson")
                    .body());
        }
    }

    private static void assertIsTheDocument(String frames) {
        assertThat(Streams.receive(frames.lines().toList()).document()).hasToString(ROWS);
    }

    @Test
    void whatCannotFitIsRefusedBeforeItIsRead(@TempDir Path folder) throws Exception {
        Files.write(folder.resolve("zeros.json"), new byte[3 << 20]); // were it read, it would be no JSON
        percent = 0;
        try (TestServer server = start("directory=" + folder, "resource_budget.memory.hard_limit=7MiB");
                var upload = server.raw(
                        "POST /pjs/encode HTTP/1.1\nHost: localhost\nExpect: 100-continue\nContent-Length: 3000000\n\n")) {
            assertProblem(server.get("/pjs/docs/zeros.json"), 413, "too_large", "resource_budget.memory.hard_limit");
            assertThat(new String(upload.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
    }

    @Override
    public Memory memory() {
        long live = percent * 100L * MIB;
        return new Memory(percent, live, live, 0, 10_000 * MIB, 10_000 * MIB, Long.MAX_VALUE);
    }

    @Override
    public void collect() {}

    @Override
    public double cpuLoad() {
        return 0;
    }

    @Override
    public long freeDisk(Path file) {
        return 0;
    }
}
