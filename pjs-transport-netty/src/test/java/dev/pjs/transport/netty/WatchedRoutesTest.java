package dev.pjs.transport.netty;

import static dev.pjs.frame.Frame.Type.EDIT;
import static dev.pjs.frame.Frame.Type.SKELETON;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.WatchedFilesTest.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.topic.Topic;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Updates, watches and parts of mounted routes. */
@ExtendWith(NoLeaks.class)
class WatchedRoutesTest {
    private static final String FRAMES = "?pjs_format=ndjson";
    private static final String WATCH = FRAMES + "&pjs_watch=true";

    private final Map<String, Integer> prices = new ConcurrentHashMap<>(Map.of("a", 1, "b", 1));
    private final Topic topic = new Topic();
    private final AtomicInteger calls = new AtomicInteger();

    private final AtomicReference<CompletableFuture<String>> slow = new AtomicReference<>(new CompletableFuture<>());
    private final TestServer server = new TestServer(
            MountedRoutesTest.NONE
                    .get("/mine", call -> {
                        Integer price = prices.get(call.header("X-Token").orElseThrow());
                        return price == null ? new Problem(401, "signed_out", "sign in") : Document.of(page(price));
                    })
                    .post("/mine", call -> 1)
                    .get("/topic", call -> topic)
                    .get(
                            "/late",
                            call -> Draft.of("{\"page\":null,\"costly\":null,\"rows\":[1,2,3]}")
                                    .with("/page", Late.value(slow.get().copy(), Draft::of))
                                    .with(
                                            "/costly",
                                            Late.lazy(
                                                    () -> String.valueOf(Math.min(1, calls.incrementAndGet())),
                                                    ForkJoinPool.commonPool(),
                                                    Draft::of))),
            "watch.poll_interval=5ms");

    @AfterEach
    void stop() {

        server.close();
    }

    @Test
    void aBaseAndItsContentAreOnlyForTheCallerWhoGotThem() throws Exception {
        server.get("/mine" + FRAMES + "&pjs_since=0", "X-Token", "a", "X-Request-Id", "1");
        String version = Document.of(page(1)).version();
        prices.replaceAll((token, price) -> 2);
        String since = "/mine" + FRAMES + "&pjs_since=" + version;
        String of = "/mine?pjs_at=/price&pjs_of=" + version;

        assertThat(server.get(since, "X-Token", "a", "X-Request-Id", "2").body())
                .startsWith("{\"type\":\"edit\"");
        assertThat(server.get(of, "X-Token", "a").body()).isEqualTo("1");
        assertThat(server.get(since, "X-Token", "b").body())
                .isEqualTo(server.get("/mine" + FRAMES + "&pjs_since=unknown", "X-Token", "b")
                        .body());
        assertProblem(server.get(of, "X-Token", "b"), 409, "changed", version);
    }

    @Test
    void eachCallerIsPolledAsThatCallerUntilRefused() throws Exception {
        try (TestWatch first = new TestWatch(server, "/mine" + WATCH, "X-Token", "a");
                TestWatch second = new TestWatch(server, "/mine" + WATCH, "X-Token", "b")) {
            first.next();
            second.next();
            prices.put("a", 2);
            assertThat(first.next()).isEqualTo(EDIT);
            prices.remove("a");
            first.assertEndsWith("signed_out");

            prices.put("b", 3);
            assertThat(second.next()).isEqualTo(EDIT);
            assertThat(second.document()).isEqualTo(page(3));
        }
    }

    @Test
    void equalCallersShareAPoll() throws Exception {
        try (TestServer shared = new TestServer(
                        MountedRoutesTest.NONE.get("/", call -> {
                            boolean isFirst =
                                    call.header("X-Request-Id").orElseThrow().equals("1");
                            return Document.of(page(isFirst ? calls.get() : 0));
                        }),
                        "watch.poll_interval=5ms");
                TestWatch first = new TestWatch(shared, "/" + WATCH, "X-Request-Id", "1");
                TestWatch second = new TestWatch(shared, "/" + WATCH, "X-Request-Id", "2")) {
            first.next();
            second.next();
            calls.set(7); // only the first watcher's call sees this

            second.next();
            assertThat(second.document()).isEqualTo(page(7));
        }
    }

    @Test
    void aRouteMayReturnATopic() throws Exception {
        topic.publish(page(1));
        assertThat(server.get("/topic?since=0&at=/price").body()).isEqualTo(page(1));
        assertThat(server.get("/topic?pjs_at=/price").body()).isEqualTo("1");
        try (TestWatch watch = new TestWatch(server, "/topic" + WATCH)) {
            watch.next();
            topic.publish(page(2));
            topic.close();

            assertThat(watch.next()).isEqualTo(EDIT);
            assertThat(watch.document()).isEqualTo(page(2));
            watch.assertEndsWith("topic_ended");
        }
    }

    @Test
    void lateValuesStreamInTheFirstLoadAndAreGatheredForUpdates() throws Exception {
        try (TestWatch watch = new TestWatch(server, "/late" + WATCH)) {
            watch.receiver.accept(watch.read()); // before the slow part is there
            slow.get().complete(page(1));
            watch.next();
            String first = watch.version();
            assertThat(first).isEqualTo(Document.of(watch.document()).version());

            slow.set(CompletableFuture.completedFuture(page(2)));
            assertThat(watch.next()).isEqualTo(EDIT);
            assertThat(watch.document()).isEqualTo(server.get("/late").body());
            assertThat(server.get("/late" + FRAMES + "&pjs_since=" + first).body())
                    .startsWith("{\"type\":\"edit\"");
            assertThat(server.get("/late?pjs_at=/page/price&pjs_of=" + first).body())
                    .isEqualTo("1");
        }
    }

    @Test
    void aWatchGoesOnAfterAPartialLoad() throws Exception {
        slow.get().completeExceptionally(new Problem(503, "closed", "not now"));
        try (TestWatch watch = new TestWatch(server, "/late" + WATCH)) {
            watch.next();
            assertThat(watch.receiver.version()).isEmpty();

            slow.set(CompletableFuture.completedFuture("1"));
            assertThat(watch.next()).isEqualTo(SKELETON);
            assertThat(watch.document()).startsWith("{\"page\":1,");
        }
    }

    @Test
    void aLateValueOutsideThePartIsNeverComputed() throws Exception {
        slow.get().complete(page(1));
        String part = "&pjs_at=/page/rows&pjs_rows=0:2";
        HttpResponse<String> plain = server.get("/late?" + part);
        assertThat(plain.body()).isEqualTo("[1,20]");
        assertThat(plain.headers().firstValue("PJS-Total")).contains("4");
        assertProblem(server.get("/late?pjs_at=/page/none"), 404, "not_found", "/page/none");
        assertProblem(server.get("/late" + FRAMES + "&pjs_at=/none"), 404, "not_found", "/none");

        for (String since : new String[] {"0", Document.of("[1]").version()}) {
            HttpResponse<String> rows = server.get("/late" + FRAMES + "&pjs_at=/rows&pjs_rows=0:1&pjs_since=" + since);
            assertThat(rows.headers().firstValue("PJS-Total")).contains("3");
        }
        try (TestWatch watch = new TestWatch(server, "/late" + WATCH + part)) {
            watch.next();
            slow.set(CompletableFuture.completedFuture(page(2)));
            watch.next();
            assertThat(watch.document()).isEqualTo("[2,20]");
        }
        assertThat(calls).hasValue(0);
    }

    @Test
    void onlyGetIsWatched() throws Exception {
        assertProblem(server.post("/mine" + WATCH, "1"), 400, "bad_request", "expected GET");
    }
}
