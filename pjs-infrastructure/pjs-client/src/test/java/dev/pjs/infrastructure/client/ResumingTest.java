package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static dev.pjs.infrastructure.client.MockServer.NDJSON;
import static dev.pjs.infrastructure.client.MockServer.begin;
import static dev.pjs.infrastructure.client.MockServer.broken;
import static dev.pjs.infrastructure.client.MockServer.failureOf;
import static dev.pjs.infrastructure.client.MockServer.fastRetries;
import static dev.pjs.infrastructure.client.MockServer.frames;
import static dev.pjs.infrastructure.client.MockServer.send;
import static dev.pjs.infrastructure.client.MockServer.text;
import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.ResumePoint;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.MockServer.Responder;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Connections that break, stall or are closed. */
class ResumingTest {
    private static final String JSON = array(2000, i -> i);
    private static final Plan PLAN = flat(JSON);
    private static final List<String> FRAMES = lines(PLAN);

    private static Responder cutInside(int from, int seq) {
        String whole =
                FRAMES.subList(from, seq).stream().map(line -> line + '\n').collect(Collectors.joining());
        return text(200, NDJSON, whole + FRAMES.get(seq).substring(0, 50));
    }

    private static Responder from(int seq) {
        return frames(FRAMES.subList(seq, FRAMES.size()));
    }

    private static Responder silentAfter(int count) {
        return exchange -> {
            send(begin(exchange, NDJSON), FRAMES.subList(0, count));
            new CountDownLatch(1).await();
        };
    }

    @Test
    void b4ACutInsideAFrameResumesAfterTheLastWholeOne() {
        try (MockServer server = new MockServer(cutInside(0, 5), cutInside(5, 5), from(5))) {
            assertThat(server.load().done().join()).hasToString(JSON);
            assertThat(server.queries())
                    .containsExactly(null, "pjs_after=" + PLAN.id() + "%3A4", "pjs_after=" + PLAN.id() + "%3A4");
        }
    }

    @Test
    void b4AReplacedDocumentStartsAgain() {
        try (MockServer server = new MockServer(cutInside(0, 5), frames(lines(flat("[\"new\"]"))))) {
            assertThat(server.load().done().join()).hasToString("[\"new\"]");
        }
    }

    @Test
    void c4ACleanEndWithoutCompleteIsTruncation() {
        try (MockServer server = new MockServer(frames(FRAMES.subList(0, 3)), frames(List.of()))) {
            LiveDocument numbers = server.load();

            failureOf(numbers.done(), Kind.TRUNCATED);
            failureOf(numbers.when("/1999", Integer.class), Kind.TRUNCATED);
            assertThat(numbers.status("")).isEqualTo(Status.FAILED);
            assertThat(numbers.when("/1", Integer.class).join()).isEqualTo(1);
            assertThat(server.requests).hasSize(4);
        }
    }

    @Test
    void attemptsThatBringSomethingAreNotCounted() {
        Responder[] oneFrameEach =
                FRAMES.stream().map(frame -> frames(List.of(frame))).toArray(Responder[]::new);
        try (MockServer server = new MockServer(oneFrameEach)) {
            assertThat(fastRetries()
                            .retries(1)
                            .build()
                            .load(server.url())
                            .done()
                            .join())
                    .hasToString(JSON);
        }
    }

    @Test
    void aStreamWithoutAnIdStartsAgainButNotForEver() {
        List<String> frames = FRAMES.stream()
                .map(line -> line.replace("\"id\":\"" + PLAN.id() + "\",", ""))
                .toList();
        try (MockServer recovers = new MockServer(frames(frames.subList(0, 3)), frames(frames));
                MockServer never = new MockServer(frames(frames.subList(0, 3)))) {
            assertThat(recovers.load().done().join()).hasToString(JSON);
            assertThat(recovers.queries()).containsExactly(null, null);
            failureOf(never.load().done(), Kind.TRUNCATED);
            assertThat(never.requests).hasSize(4);
        }
    }

    @Test
    void aMaximumOfFramesHoldsAcrossAttempts() {
        Plan rest = PLAN.after(new ResumePoint(PLAN.id(), 2)).maxPatches(3);
        try (MockServer server = new MockServer(cutInside(0, 3), frames(lines(rest)))) {
            CLIENT.load(server.request().maxFrames(5).build()).done().join();

            assertThat(server.queries())
                    .containsExactly("pjs_max_frames=5", "pjs_max_frames=3&pjs_after=" + PLAN.id() + "%3A2");
        }
    }

    @Test
    void aServerThatShutsDownIsResumedAndOneThatFailsIsNot() {
        Function<String, Responder> ending = code ->
                frames(List.of(FRAMES.get(0), Frame.error(1, code, "sorry").toString()));
        try (MockServer restarts = new MockServer(ending.apply("unavailable"), text(503, "text/html", "<p>"), from(1));
                MockServer fails = new MockServer(ending.apply("internal"), from(1))) {
            assertThat(restarts.load().done().join()).hasToString(JSON);
            assertThat(failureOf(fails.load().done(), Kind.SERVER).code()).contains("internal");
        }
    }

    @Test
    void aServerThatAsksForALongPauseIsLeftAlone() {
        try (MockServer server = new MockServer(exchange -> {
            exchange.getResponseHeaders().add("Retry-After", "3600");
            exchange.sendResponseHeaders(429, -1);
        })) {
            assertThat(failureOf(server.load().done(), Kind.HTTP).status()).hasValue(429);
            assertThat(server.requests).hasSize(1);
        }
    }

    @Test
    void c8SilenceBeforeOrAfterTheHeadersTimesOut() {
        PjsClient client =
                fastRetries().idleTimeout(Duration.ofMillis(100)).retries(0).build();
        try (MockServer before = new MockServer(exchange -> new CountDownLatch(1).await());
                MockServer after = new MockServer(silentAfter(1))) {
            failureOf(client.load(before.url()).done(), Kind.TIMEOUT);
            assertThat(failureOf(client.load(after.url()).done(), Kind.TIMEOUT)).hasMessageContaining("100 ms");
        }
    }

    @Test
    void c8CloseFromAnotherThreadEndsTheLoadAndTheConnection() throws InterruptedException {
        CountDownLatch dropped = new CountDownLatch(1);
        CountDownLatch closed = new CountDownLatch(1);
        try (MockServer server = new MockServer(exchange -> {
            OutputStream out = begin(exchange, NDJSON);
            send(out, FRAMES.subList(0, 2));
            closed.await();
            try {
                while (true) {
                    send(out, List.of(" ".repeat(1000)));
                }
            } finally {
                dropped.countDown();
            }
        })) {
            LiveDocument numbers =
                    fastRetries().idleTimeout(Duration.ofDays(1)).build().load(server.url());
            CompletableFuture<Integer> last = numbers.when("/1999", Integer.class);
            numbers.when("/0", Integer.class).join();

            numbers.close();

            failureOf(last, Kind.ABORTED);
            failureOf(numbers.done(), Kind.ABORTED);
            assertThat(numbers.snapshot("/1", Integer.class)).contains(1);
            closed.countDown();
            dropped.await();
            assertThat(server.requests).hasSize(1);
        }
    }

    @Test
    void c9APostIsSentAgainOnlyIfAsked() {
        Document body = Document.of("{\"order\":1}");
        try (MockServer drops = new MockServer(from(0), broken(), from(0));
                MockServer cuts = new MockServer(cutInside(0, 2), from(2));
                MockServer asked = new MockServer(cutInside(0, 2), from(2))) {
            // The JDK repeats some requests by itself when a connection that it has used before turns out dead.
            drops.load().done().join();
            failureOf(CLIENT.load(drops.request().body(body).build()).done(), Kind.NETWORK);
            failureOf(CLIENT.load(cuts.request().body(body).build()).done(), Kind.TRUNCATED);

            assertThat(drops.requests)
                    .extracting(MockServer.ReceivedRequest::method)
                    .containsExactly("GET", "POST");
            assertThat(cuts.requests).hasSize(1);
            assertThat(CLIENT.load(asked.request().body(body).repeatable().build())
                            .done()
                            .join())
                    .hasToString(JSON);
            assertThat(asked.requests)
                    .extracting(MockServer.ReceivedRequest::body)
                    .containsExactly("{\"order\":1}", "{\"order\":1}");
        }
    }

    @Test
    void aConnectionThatBreaksInsideGzipIsResumed() {
        CountDownLatch decoded = new CountDownLatch(1);
        Responder gzipped = exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            send(new GZIPOutputStream(begin(exchange, NDJSON), true), FRAMES.subList(0, 2));
            decoded.await();
            broken().give(exchange);
        };
        try (MockServer server = new MockServer(gzipped, from(2))) {
            LiveDocument numbers = server.load();
            assertThat(numbers.when("/5", Integer.class).join()).isEqualTo(5);
            decoded.countDown();

            assertThat(numbers.done().join()).hasToString(JSON);
        }
    }
}
