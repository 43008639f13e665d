package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.ProxyFramesTest.header;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestUpstream.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates, watches and parts, in front of an API that knows nothing of them. */
@ExtendWith(NoLeaks.class)
@Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // a read of the JDK's client ignores interrupts
class ProxyUpdatesTest {
    private static final String FRAMES = "/a?pjs_format=ndjson";
    private static final String WATCH = FRAMES + "&pjs_watch=true";

    private final TestUpstream api = new TestUpstream();
    private final TestServer proxy =
            api.proxy("upstream.plain_options=false", "watch.poll_interval=10ms", "max_document_bytes=10000");

    /** How to answer each of the next calls. A call waits here until the test has said. */
    private final BlockingQueue<TestUpstream.Handler> script = new LinkedBlockingQueue<>();

    @BeforeEach
    void serveTheFirstVersion() {
        api.handler = answer(1);
    }

    @AfterEach
    void stop() throws IOException {
        proxy.close();
        api.close();
    }

    private static String document(int price) {
        return "{\"price\":" + price + ",\"rows\":[" + price + ",20,30],\"text\":\"" + "long ".repeat(200) + "\"}";
    }

    private static TestUpstream.Handler answer(int price) {
        return call -> {
            call.body();
            call.answer(
                    JSON + "|ETag: \"v" + price + "\"|Cache-Control: public, max-age=9|X-Accel-Expires: 9"
                            + "|Access-Control-Allow-Origin: *",
                    document(price));
        };
    }

    private static String version(int price) {
        return Document.of(document(price)).version();
    }

    private static String idOf(HttpResponse<String> frames) {
        return Document.of(frames.body().lines().findFirst().orElseThrow())
                .root()
                .member("id")
                .text();
    }

    @Test
    void aReloadGetsOnlyWhatChanged() throws Exception {
        assertThat(proxy.get(FRAMES + "&since=own&q=1&pjs_since=0").body()).contains("skeleton", version(1));
        api.handler = answer(2);
        api.calls.clear();

        HttpResponse<String> update = proxy.get(
                FRAMES + "&since=own&q=1&pjs_since=" + version(1), "If-None-Match", "*", "traceparent", "00-1-2-01");

        assertThat(update.body())
                .contains("\"edit\"", "\"price\":2", version(2))
                .doesNotContain("long");
        assertThat(header(update, "Cache-Control")).isEqualTo("no-store, no-transform");
        assertThat(update.headers().map()).doesNotContainKeys("ETag", "X-Accel-Expires");
        TestUpstream.Call call = api.calls.take();
        assertThat(call.line).isEqualTo("GET /a?since=own&q=1");
        assertThat(call.headers).doesNotContainKey("If-None-Match");
    }

    @ParameterizedTest
    @CsvSource({
        "POST, /a?u=1, Authorization, ann, ann",
        "POST, /a?u=1, Cookie, ann, ann",
        "POST, /a?u=1, X-Tenant-Token, ann, ann",
        "POST, /a?u=1, X-User, bob, ann",
        "POST, /a?u=1, X-User, ann, bob",
        "POST, /a?u=2, X-User, ann, ann",
        "POST, /b?u=1, X-User, ann, ann",
        "PUT,  /a?u=1, X-User, ann, ann"
    })
    void anotherCallerGetsWhatAnUnknownVersionGets(String method, String target, String name, String value, String body)
            throws Exception {
        String id = idOf(proxy.post("/a?u=1&pjs_format=ndjson&pjs_since=0", "ann", "X-User", "ann"));
        api.handler = answer(2);
        String[] headers =
                name.equals("X-User") ? new String[] {name, value} : new String[] {"X-User", "ann", name, value};
        String since = "&pjs_format=ndjson&pjs_since=";

        assertThat(proxy.send(method, target + since + version(1), body, headers)
                        .body())
                .contains("skeleton")
                .isEqualTo(proxy.send(method, target + since + version(7), body, headers)
                        .body());
        for (String content : new String[] {id, version(1)}) {
            String of = "&pjs_at=/price&pjs_of=" + content;
            assertProblem(proxy.send(method, target + of, body, headers), 409, "changed", "");
            assertThat(proxy.post("/a?u=1" + of, "ann", "X-User", "ann").body()).isEqualTo("1");
        }
        assertThat(proxy.post("/a?u=1" + since + version(1), "ann", "X-User", "ann")
                        .body())
                .contains("\"edit\"");
    }

    @Test
    void theHolderOfAnotherKeysTicketIsAnotherCaller() throws Exception {
        try (TestServer guarded = api.proxy("api_keys=ann,bob")) {
            String ann = ticket(guarded, "ann");
            guarded.get(FRAMES + ann + "&pjs_since=0");
            api.handler = answer(2);

            assertThat(guarded.get(FRAMES + ticket(guarded, "bob") + "&pjs_since=" + version(1))
                            .body())
                    .contains("skeleton");
            assertThat(guarded.get(FRAMES + ann + "&pjs_since=" + version(1)).body())
                    .contains("\"edit\"");
        }
    }

    private static String ticket(TestServer server, String key) throws Exception {
        return "&ticket="
                + TestServer.json(server.post("/pjs/tickets", "", "PJS-Key", key))
                        .get("ticket")
                        .asText();
    }

    @Test
    void oldContentIsGivenOnlyWhileTheApiStillAdmitsTheCaller() throws Exception {
        String of = "/a?pjs_at=/price&pjs_of=" + idOf(proxy.get(FRAMES));
        api.handler = answer(2);
        HttpResponse<String> old = proxy.get(of);

        assertThat(old.body()).isEqualTo("1");
        assertThat(old.headers().map()).doesNotContainKeys("ETag", "PJS-Upstream-ETag");
        api.handler = call -> call.answer("403 Forbidden", "no");
        assertThat(proxy.get(of).body()).isEqualTo("no");
    }

    @Test
    void aPartComesAsFramesOrAsPlainJson() throws Exception {
        HttpResponse<String> frames = proxy.get(FRAMES + "&pjs_at=/rows&pjs_rows=1:9&rows=own");
        HttpResponse<String> plain = proxy.get("/a?pjs_at=/rows&pjs_rows=1:2&at=own");
        HttpResponse<String> missing = proxy.get("/a?pjs_at=/none");

        assertThat(receive(frames.body().lines().toList()).document()).hasToString("[20,30]");
        assertThat(api.calls.take().line).isEqualTo("GET /a?rows=own");
        assertThat(plain.body()).isEqualTo("[20]");
        assertThat(header(plain, "Content-Type")).isEqualTo("application/json");
        assertThat(header(plain, "PJS-Total"))
                .isEqualTo(header(frames, "PJS-Total"))
                .isEqualTo("3");
        assertThat(header(plain, "ETag")).startsWith("W/\"v1-");
        assertProblem(missing, 404, "not_found", "/none");
        assertThat(header(missing, "Access-Control-Allow-Origin")).isEqualTo("*");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/a?pjs_at=/0", FRAMES + "&pjs_rows=0:1", WATCH})
    void theWholeDocumentIsNeverPassedOffAsAPartOrAWatch(String target) throws Exception {
        api.handler = call -> call.answer(JSON, "[" + "1,".repeat(9000) + "1]");
        assertProblem(proxy.get(target), 502, "too_large", "max_document_bytes");
        api.handler = call -> call.answer(JSON, "[1,");
        assertProblem(proxy.get(target), 502, "invalid_json", "upstream");
        api.handler = call -> call.answer("200 OK|Content-Type: text/html", "[1]");
        assertProblem(proxy.get(target), 502, "not_json", "Content-Type");
    }

    @Test
    void onlyAGetForAStreamCanBeWatched() throws Exception {
        assertProblem(proxy.post(WATCH, ""), 400, "bad_request", "GET");
        assertProblem(proxy.get("/a?pjs_watch=true&pjs_format=json"), 400, "bad_request", "watch");
        assertThat(api.calls).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"401, unauthorized", "403, forbidden"})
    void aWatchPollsAsItsCallerOutlastsErrorsAndEndsWhenRefused(int status, String code) throws Exception {
        api.handler = call -> script.take().handle(call);
        script.add(answer(1));
        script.add(call -> call.say("HTTP/1.1 304 Not Modified||"));
        script.add(call -> call.answer("500 Oops", ""));
        script.add(call -> call.answer(JSON, "{\"half\":"));
        script.add(answer(2));
        try (LogCapture log = new LogCapture("dev.pjs.transport.netty.proxy");
                BufferedReader watch = open(WATCH, "Cookie", "ann", "X-Request-Id", "r1")) {
            assertThat(untilComplete(watch)).contains("skeleton", version(1));
            assertThat(untilComplete(watch)).contains("\"edit\"", "\"price\":2", version(2));
            script.add(call -> call.answer(status + " No", ""));

            assertThat(watch.lines().filter(line -> !line.isEmpty()))
                    .singleElement()
                    .asString()
                    .contains("\"error\"", code);
            assertThat(log.lines.take()).contains("r1 /a", "status 500");
        }
        assertThat(api.calls)
                .extracting(call -> call.headers.get("If-None-Match"))
                .containsExactly(null, "\"v1\"", "\"v1\"", "\"v1\"", "\"v1\"", "\"v2\"");
        assertThat(api.calls).allSatisfy(call -> assertThat(call.headers).containsEntry("Cookie", "ann"));
    }

    @Test
    void aWatcherReservesNoMemoryOnceItHasItsLoad() throws Exception {
        try (TestServer rarelyPolling = api.proxy("watch.poll_interval=1h");
                TestWatch watch = new TestWatch(rarelyPolling, WATCH)) {
            watch.next();

            assertThat(watch.document()).isEqualTo(document(1));
            assertThat(rarelyPolling.guard().reservedBytes()).isZero();
        }
    }

    @Test
    void aPollIsSharedByTheSameCallerAloneAndStopsWithItsLastWatcher() throws Exception {
        BlockingQueue<TestUpstream.Call> polls = new LinkedBlockingQueue<>();
        api.handler = call -> {
            if (call.headers.containsKey("If-None-Match")) {
                polls.add(call);
                call.awaitHangUp();
                polls.add(call);
            } else {
                answer(1).handle(call);
            }
        };
        try (BufferedReader ann = open(WATCH, "X-Token", "ann");
                BufferedReader annAgain = open(WATCH + "&pjs_at=/rows", "X-Token", "ann")) {
            untilComplete(ann);
            untilComplete(annAgain);
            // A poll that began before the second watcher's own request would count as older than that.
            polls.take().say("HTTP/1.1 304 Not Modified|Connection: close||");
            polls.take();
            TestUpstream.Call forAnn = polls.take();
            try (BufferedReader bob = open(WATCH, "X-Token", "bob")) {
                TestUpstream.Call forBob = polls.take();
                assertThat(forBob.headers).containsEntry("X-Token", "bob");
                untilComplete(bob);
                forAnn.answer(JSON + "|ETag: \"v2\"|Connection: close", document(2));
                forBob.answer(JSON + "|ETag: \"v3\"|Connection: close", document(3));

                assertThat(untilComplete(ann)).contains(version(2));
                assertThat(untilComplete(annAgain))
                        .contains(Document.of("[2,20,30]").version());
                assertThat(untilComplete(bob)).contains(version(3));
                // Each caller's poll ends, and the next begins.
                for (int i = 0; i < 4; i++) {
                    polls.take();
                }
            }
            assertThat(polls.take().headers).as("the poll that was hung up on").containsEntry("X-Token", "bob");
        }
    }

    @Test
    void aPollWaitsAsLongAsTheApiAsks() throws Exception {
        BlockingQueue<Long> times = new LinkedBlockingQueue<>();
        api.handler = call -> {
            times.add(System.nanoTime());
            script.take().handle(call);
        };
        script.add(call -> call.answer(JSON, document(1)));
        script.add(call -> call.answer("429 Slow Down|Retry-After: 1", ""));
        script.add(call -> call.answer(JSON, document(2)));
        try (BufferedReader watch = open(WATCH)) {
            untilComplete(watch);
            assertThat(untilComplete(watch)).contains(version(2));
        }
        times.take();
        long refusedAt = times.take();

        assertThat(times.take() - refusedAt).isGreaterThanOrEqualTo(TimeUnit.SECONDS.toNanos(1));
    }

    @Test
    void anEventSourceComesBackWithTheVersionItHolds() throws Exception {
        String target = "/a?pjs_format=sse&pjs_watch=true";
        try (BufferedReader first = open(target)) {
            untilComplete(first);
        }
        api.handler = answer(2);

        try (BufferedReader again = open(target, "Last-Event-ID", version(1) + ":held")) {
            assertThat(untilComplete(again)).contains("\"edit\"", version(2));
        }
        assertThat(api.calls).noneMatch(call -> call.headers.containsKey("Last-Event-ID"));
        assertThat(proxy.get("/a?pjs_format=sse&pjs_since=0", "Last-Event-ID", version(2) + ":end")
                        .statusCode())
                .isEqualTo(204);
    }

    private BufferedReader open(String target, String... headers) throws Exception {
        return new BufferedReader(new InputStreamReader(proxy.open(target, headers), UTF_8));
    }

    private static String untilComplete(BufferedReader frames) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf("\"type\":\"complete\"") < 0) {
            String line = frames.readLine();
            assertThat(line).as("the line after %s", text).isNotNull();
            text.append(line).append('\n');
        }
        return text.toString();
    }
}
