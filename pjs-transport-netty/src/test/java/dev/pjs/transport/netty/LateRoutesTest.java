package dev.pjs.transport.netty;

import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import dev.pjs.priority.JsonPriority;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Late values, from a mounted route or a sample to the socket. */
@ExtendWith(NoLeaks.class)
class LateRoutesTest {
    record Page(
            @JsonPriority(LOW) Object slow,
            @JsonPriority(HIGH) Object quick) {}

    private final CompletableFuture<Object> slow = new CompletableFuture<>();
    private final CountDownLatch called = new CountDownLatch(1);

    private TestServer serving(Object answer, String... settings) {
        return new TestServer(
                MountedRoutesTest.NONE.get("/page", call -> {
                    called.countDown();
                    return answer;
                }),
                settings);
    }

    private static CompletableFuture<HttpResponse<String>> ask(TestServer server, String target) {
        return TestServer.HTTP_1.sendAsync(server.request(target).build(), BodyHandlers.ofString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "gzip", "zstd"})
    void allThatIsReadyDecodesWhileTheSlowPartWaits(String coding) throws Exception {
        try (TestServer server =
                serving(new Page(slow, IntStream.range(0, 35_000).toArray()), "heartbeat=1h")) {
            Process curl = Programs.start(
                    "curl",
                    "-sSN",
                    "--compressed",
                    "-H",
                    "Accept-Encoding: " + coding,
                    server.url("/page?format=ndjson"));
            Reassembler page = new Reassembler();
            try (BufferedReader lines = curl.inputReader(UTF_8)) {
                while (page.status("/quick") != Status.FINAL) {
                    page.accept(Frame.parse(lines.readLine()));
                }
                assertThat(page.status("/slow")).isEqualTo(Status.LOADING);
                slow.complete("here");
                lines.lines().map(Frame::parse).forEach(page::accept);
            }

            assertThat(page.document().toString()).startsWith("{\"slow\":\"here\",\"quick\":[0,1,");
        }
    }

    @Test
    void plainJsonIsTheFinishedDocumentAndWaitingForItHoldsNoWorker() throws Exception {
        int readers = 2 * Runtime.getRuntime().availableProcessors() + 12;
        CountDownLatch waiting = new CountDownLatch(readers);
        Routes routes = MountedRoutesTest.NONE.get("/page", call -> {
            waiting.countDown();
            return Reply.of(new Page(slow.copy(), 1)).status(203);
        });
        try (TestServer server = new TestServer(routes)) {
            var answers =
                    Stream.generate(() -> ask(server, "/page")).limit(readers).toList();
            waiting.await();
            slow.complete("é".repeat(100_000));

            assertThat(answers).allSatisfy(answer -> {
                assertThat(answer.join().statusCode()).isEqualTo(203);
                assertThat(answer.join().body()).isEqualTo("{\"slow\":\"" + slow.join() + "\",\"quick\":1}");
            });
        }
    }

    @Test
    void aFailedPartIsAnErrorFrameOrAnErrorStatus() throws Exception {
        slow.completeExceptionally(new IllegalStateException("secret"));
        try (TestServer server = serving(Reply.of(new Page(slow, 1)).header("Cache-Control", "max-age=60"));
                LogCapture log = LogCapture.ofApplication()) {
            String frames = server.get("/page?format=ndjson").body();
            HttpResponse<String> plain = server.get("/page");

            assertThat(frames).contains("\"path\":\"/slow\"", "\"quick\":1", "\"partial\":true");
            assertProblem(plain, 500, "part_failed", "the part '/slow' could not be produced");
            assertThat(plain.headers().firstValue("Cache-Control")).contains("no-store");
            assertThat(frames + plain.body()).doesNotContain("secret");
            assertThat(log.lines).hasSize(2).containsOnly("The late value at \"/slow\" failed");
        }
    }

    @Test
    void whatTakesTooLongIsA504AndIsCancelled() throws Exception {
        CompletableFuture<Object> whole = new CompletableFuture<>();
        Routes routes =
                MountedRoutesTest.NONE.get("/part", call -> new Page(slow, 1)).get("/whole", call -> whole);
        try (LogCapture log = LogCapture.ofApplication();
                TestServer server = new TestServer(routes, "late_timeout=20ms")) {
            assertProblem(server.get("/part"), 504, "part_timed_out", "the part '/slow' took too long");
            assertProblem(server.get("/whole"), 504, "timed_out", "20 ms (late_timeout)");
            assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
            assertThatThrownBy(whole::join).isInstanceOf(CancellationException.class);
            assertThat(log.exceptions).extracting(Throwable::getMessage).containsExactly("nothing came for 20 ms");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?format=ndjson", "?format=sse"})
    void aReaderThatLeavesCancelsEachSourceOnce(String query) throws Exception {
        CountDownLatch running = new CountDownLatch(2);
        CountDownLatch stopped = new CountDownLatch(2);
        AtomicInteger cancellations = new AtomicInteger();
        Flow.Publisher<Object> idle = reader -> {
            reader.onSubscribe(new Flow.Subscription() {
                @Override
                public void request(long count) {}

                @Override
                public void cancel() {
                    cancellations.incrementAndGet();
                    stopped.countDown();
                }
            });
            running.countDown();
        };
        Supplier<Object> blocked = () -> {
            running.countDown();
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException expected) {
                stopped.countDown();
            }
            return 1;
        };
        try (TestServer server = serving(Map.of("a", slow, "b", idle, "c", blocked), "late_timeout=1h")) {
            Socket reader = server.raw("GET /page" + query + " HTTP/1.1\nHost: here\n\n");
            running.await();
            reader.close();

            stopped.await();
            assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
            server.awaitMetric("pjs_active_streams", 0);
            server.awaitMetric("pjs_open_connections", 0);
        }
        assertThat(cancellations).hasValue(1);
    }

    @Test
    void aReaderThatLeavesCancelsTheStageThatTheHandlerReturned() throws Exception {
        try (TestServer server = serving(slow, "late_timeout=1h")) {
            Socket reader = server.raw("GET /page HTTP/1.1\nHost: here\n\n");
            called.await();
            reader.close();

            assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"GET /page?pjs_format=xml", "GET /page?format=sse&encoding=json-patch", "HEAD /page?format=sse"})
    void anAnswerThatIsNotSentIsCancelled(String request) throws Exception {
        try (TestServer server = serving(new Page(slow, 1), "late_timeout=1h")) {
            assertThat(server.converse(request + " HTTP/1.0\n\n"))
                    .contains(request.startsWith("GET") ? " 400 " : " 200 ");

            assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
        }
    }

    @Test
    void aPartBelowTheMinimumIsNeverComputedAndTheStreamHasNoId() throws Exception {
        AtomicInteger computed = new AtomicInteger();
        Supplier<Integer> lazy = computed::incrementAndGet;
        try (TestServer server = serving(new Page(lazy, completedFuture(1)))) {
            String events = server.get("/page?format=sse&priority=high").body();

            assertThat(events).contains("\"quick\":1", "id: :end").doesNotContain("\"id\"");
            assertThat(computed).hasValue(0);
        }
    }

    @Test
    void withGraceAnUrgentPartThatIsNearlyReadyGoesFirst() throws Exception {
        try (TestServer server = serving(Reply.of(new Page("low", slow)).grace(Duration.ofMinutes(1)));
                BufferedReader lines =
                        new BufferedReader(new InputStreamReader(server.open("/page?format=ndjson"), UTF_8))) {
            assertThat(lines.readLine()).contains("skeleton");
            slow.complete("high");

            assertThat(String.join("", lines.lines().toList())).containsSubsequence("\"high\"", "\"low\"");
        }
    }

    @Test
    void plainJsonFromAnEndlessPublisherStopsAtTheLimit() throws Exception {
        CountDownLatch cancelled = new CountDownLatch(1);
        Flow.Publisher<Integer> endless = reader -> reader.onSubscribe(new Flow.Subscription() {
            @Override
            public void request(long count) {
                IntStream.range(0, (int) count).forEach(reader::onNext);
            }

            @Override
            public void cancel() {
                cancelled.countDown();
            }
        });
        try (TestServer server = serving(endless, "max_document_bytes=1MiB")) {
            assertProblem(server.get("/page"), 500, "answer_too_large", "max_document_bytes");
            cancelled.await();
        }
    }

    @Test
    void theLiveSamplesEndAsListedOrWithTheirForecastFailed() throws Exception {
        try (LogCapture log = LogCapture.ofApplication();
                TestServer server = new TestServer()) {
            List<CompletableFuture<HttpResponse<String>>> answers = Stream.of(
                            "live.json", "live.json?format=ndjson", "outage.json", "outage.json?format=ndjson")
                    .map(name -> ask(server, "/pjs/docs/" + name))
                    .toList();
            String whole = answers.get(0).join().body();
            Reassembler outage = receive(answers.get(3).join().body().lines().toList());

            assertThat(json(server.get("/pjs/docs")).get("documents"))
                    .filteredOn(listed -> listed.get("path").asText().equals("live.json"))
                    .extracting(listed -> listed.get("bytes").asInt())
                    .containsExactly(whole.length());
            assertThat(receive(answers.get(1).join().body().lines().toList()).document())
                    .hasToString(whole);
            assertProblem(answers.get(2).join(), 500, "part_failed", "/forecast");
            assertThat(outage.status("/forecast")).isEqualTo(Status.FAILED);
            assertThat(outage.status("/summary")).isEqualTo(Status.FINAL);
            assertThat(log.lines).hasSize(2).containsOnly("The late value at \"/forecast\" failed");
        }
    }
}
