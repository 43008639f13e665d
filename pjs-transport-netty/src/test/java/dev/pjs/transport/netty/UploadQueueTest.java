package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.transport.netty.upload.UploadBudget;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Uploads that do not fit together take turns. */
@ExtendWith(NoLeaks.class)
class UploadQueueTest {
    private static final String LARGE = "7" + " ".repeat(3_000_000);
    private static final String HEAD = "POST /pjs/encode HTTP/1.0\nContent-Length: 300001\n\n";

    private static CompletableFuture<HttpResponse<String>> upload(HttpClient client, TestServer server) {
        return client.sendAsync(
                server.request("/pjs/encode")
                        .POST(BodyPublishers.ofString(LARGE))
                        .build(),
                BodyHandlers.ofString());
    }

    /** An upload that has overdrawn the budget, and lacks its last byte. */
    private static Socket blocker(TestServer server) throws Exception {
        Socket socket = server.raw(HEAD + " ".repeat(300_000));
        while (server.uploads().used() < 300_000) {
            Thread.sleep(5);
        }
        return socket;
    }

    private static void awaitWaiting(TestServer server, int count) throws InterruptedException {
        while (server.uploads().waiting() != count) {
            Thread.sleep(5);
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachGetsItsTurnEvenOnOneConnectionAndAllIsGivenBack(HttpClient.Version version) throws Exception {
        HttpClient client = version == HttpClient.Version.HTTP_2 ? TestServer.HTTP_2 : TestServer.HTTP_1;
        try (TestServer server = new TestServer("upload_memory=100KB", "upload_wait=10m", "stall_timeout=10m")) {
            Uploads.upgrade(server);
            List<CompletableFuture<HttpResponse<String>>> waiting;
            try (Socket first = blocker(server)) {
                waiting = Stream.generate(() -> upload(client, server)).limit(3).toList();
                awaitWaiting(server, 3);
                assertThat(server.post("/pjs/encode", "[1]").statusCode())
                        .as("a small one")
                        .isEqualTo(200);
                assertThat(waiting).noneMatch(CompletableFuture::isDone);
                first.shutdownOutput();
            }

            for (var answer : waiting) {
                assertThat(answer.get().version()).isEqualTo(version);
                assertThat(answer.get().body()).contains("\"complete\"");
            }
            assertThat(server.uploads().used()).isZero();
            server.awaitMetric("pjs_memory_reserved_bytes", 0);
        }
    }

    @Test
    void oneThatWaitsInVainGets503AndOneThatSendsNothingKeepsNobodyOut() throws Exception {
        try (TestServer server = new TestServer("upload_memory=100KB", "upload_wait=50ms");
                Socket silent = server.raw(HEAD)) {
            assertThat(server.post("/pjs/encode", LARGE).statusCode()).isEqualTo(200);
            silent.shutdownOutput();

            try (Socket first = blocker(server)) {
                assertProblem(server.post("/pjs/encode", LARGE), 503, "unavailable", "100000 (upload_memory)");
                assertProblem(Uploads.chunked(server, "/pjs/encode", LARGE), 503, "unavailable", "(upload_memory)");

                first.getOutputStream().write('7');
                assertThat(new String(first.getInputStream().readAllBytes(), UTF_8))
                        .contains("\"complete\"");
            }
        }
    }

    @Test
    void waitingIsNotStalling() throws Exception {
        try (TestServer server = new TestServer("upload_memory=100KB", "stall_timeout=1s", "upload_wait=1500ms");
                UploadBudget.Share overdrawn = server.uploads().new Share()) {
            overdrawn.grow(200_000);

            assertThat(server.converse(HEAD + " ".repeat(10_000))).contains(" 503 ", "upload_memory");
        }
    }
}
