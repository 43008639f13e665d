package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordExports;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordStore;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.transport.netty.connection.HttpListener;
import dev.pjs.transport.netty.endpoint.RecordRoutes;
import dev.pjs.transport.netty.http.Route;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources that block, fail and never end, over real connections. */
@Timeout(60)
class RecordExportsTest {
    private static final int MOST = 40;

    private final Semaphore closed = new Semaphore(0);
    private TestServer server;
    private RecordExports exports;
    private HttpListener listener;

    @BeforeEach
    void start() {
        server = new TestServer("max_exports=" + MOST, "access_log=false");
        exports = new RecordExports(server.guard(), server.settings());
    }

    @AfterEach
    void stop() {
        listener.close();
        server.close();
    }

    static Stream<String> formats() {
        return RecordFormats.all().stream().map(RecordFormat::name);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void d1_aSourceThatThrowsFailsTheTransferOrGivesAStatus(String format) throws Exception {
        serve(at -> Stream.iterate(1, n -> n + 1).limit(9).map(n -> {
            if (n == Integer.parseInt(at)) {
                throw new IllegalStateException("the password is wrong");
            }
            return Map.of("n", n);
        }));

        try (LogCapture log = LogCapture.ofApplication()) {
            HttpResponse<String> early =
                    TestServer.HTTP_1.send(request("1?format=" + format).build(), BodyHandlers.ofString());

            TestServer.assertProblem(early, 500, "internal", "its log says why");
            if (format.equals("parquet")) {
                // It has sent nothing before its first row group is full, so a status is still possible.
                HttpResponse<String> later =
                        TestServer.HTTP_1.send(request("4?format=parquet").build(), BodyHandlers.ofString());
                TestServer.assertProblem(later, 500, "internal", "its log says why");
            } else {
                for (HttpClient client : List.of(TestServer.HTTP_1, TestServer.HTTP_2)) {
                    assertThatThrownBy(() ->
                                    client.send(request("4?format=" + format).build(), BodyHandlers.ofString()))
                            .isInstanceOf(IOException.class);
                }
            }
            assertThat(log.exceptions)
                    .hasSize(format.equals("parquet") ? 2 : 3)
                    .allSatisfy(logged -> assertThat(logged).hasStackTraceContaining("the password is wrong"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "gzip"})
    void d5_aRecordArrivesWhileTheSourceWaitsAndLeavingClosesItOnce(String coding) throws Exception {
        serve(path -> Stream.iterate("first", row -> awaitInterrupt()));

        try (InputStream body = TestServer.HTTP_1
                .send(request("x").header("Accept-Encoding", coding).build(), BodyHandlers.ofInputStream())
                .body()) {
            assertThat((coding.equals("gzip") ? new GZIPInputStream(body) : body).readNBytes(8))
                    .asString(UTF_8)
                    .isEqualTo("\"first\"\n");
        }

        awaitClosed(1);
    }

    @Test
    void aReaderThatLeavesBeforeTheFirstRecordStopsTheSource() throws Exception {
        CountDownLatch asked = new CountDownLatch(1);
        serve(path -> Stream.generate(() -> {
            asked.countDown();
            return awaitInterrupt();
        }));

        Socket reader = connect();
        asked.await();
        reader.close();

        awaitClosed(1);
    }

    @Test
    void readersThatStallHoldBackOnlyTheirOwnSources() throws Exception {
        AtomicLong produced = new AtomicLong();
        String row = "x".repeat(1000);
        serve(path -> Stream.generate(() -> row).peek(text -> produced.addAndGet(text.length())));
        List<Socket> stalled = new ArrayList<>();
        for (int i = 0; i < MOST; i++) {
            stalled.add(connect());
            assertThat(new BufferedReader(new InputStreamReader(stalled.get(i).getInputStream(), UTF_8)).readLine())
                    .contains("200");
        }

        HttpResponse<String> oneMore = TestServer.HTTP_1.send(request("x").build(), BodyHandlers.ofString());

        TestServer.assertProblem(oneMore, 503, "unavailable", "the limit is " + MOST + " (max_exports)");
        assertThat(server.get("/pjs/docs/shop.json").statusCode()).isEqualTo(200);
        for (Socket reader : stalled) {
            reader.close();
        }
        awaitClosed(MOST + 1);
        // The kernel's buffers are most of this.
        assertThat(produced.get() / MOST).isLessThan(8 << 20);
    }

    private void serve(Function<String, Stream<?>> rows) throws IOException {
        RecordStore store = (path, query) -> Records.of(rows.apply(path).onClose(closed::release));
        listener = server.listen(new RecordRoutes(store, exports).routes().toArray(Route[]::new));
    }

    private HttpRequest.Builder request(String target) {
        return HttpRequest.newBuilder(listener.uri().resolve("/pjs/records/" + target));
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(listener.uri().getHost(), listener.uri().getPort());
        socket.getOutputStream().write("GET /pjs/records/x HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));
        return socket;
    }

    private void awaitClosed(int sources) throws InterruptedException {
        closed.acquire(sources);
        assertThat(closed.availablePermits()).isZero();
    }

    private static String awaitInterrupt() {
        try {
            new CountDownLatch(1).await();
            throw new AssertionError();
        } catch (InterruptedException left) {
            throw new IllegalStateException(left);
        }
    }
}
