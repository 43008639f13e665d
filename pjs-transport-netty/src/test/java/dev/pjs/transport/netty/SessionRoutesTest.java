package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.transport.Format;
import dev.pjs.frame.Frame;
import dev.pjs.session.FrameGenerated;
import dev.pjs.session.SessionEvent;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class SessionRoutesTest {
    private static final String DATA = "{\"id\":1e400,\"price\":19.90,\"notes\":[\"a\"]}";

    private final TestServer server = new TestServer("max_depth=8");
    private String session;
    private String streams;

    @BeforeEach
    void createSession() throws Exception {
        HttpResponse<String> created = server.post(
                "/pjs/sessions", "{\"max_concurrent_streams\":2,\"timeout_seconds\":60,\"client_info\":\"<b>\\n\"}");
        assertThat(created.statusCode()).isEqualTo(201);
        session = created.headers().firstValue("Location").orElseThrow();
        streams = "/pjs/stream/" + json(created).get("session_id").asText();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private String post(String data, String options) throws Exception {
        HttpResponse<String> posted = server.post(streams, "{\"data\":" + data + options + "}");
        assertThat(posted.statusCode()).as(posted.body()).isEqualTo(201);
        return json(posted).get("stream_id").asText();
    }

    private String read(String query) throws Exception {
        return receive(server.get(streams + "/frames?format=ndjson&" + query)
                        .body()
                        .lines()
                        .toList())
                .document()
                .toString();
    }

    private Connection events(Map<String, String> options) throws Exception {
        return HttpConnection.open(TestServer.HTTP_1, server.url(streams + "/sse"), options, Format.SSE);
    }

    private static List<String> toEnd(Connection connection) throws Exception {
        List<String> frames = new ArrayList<>(List.of(connection.read()));
        while (!Frame.parse(frames.get(frames.size() - 1)).isLast()) {
            frames.add(connection.read());
        }
        return frames;
    }

    private List<String> history() throws Exception {
        return json(server.get(session + "/events")).get("events").findValuesAsText("type");
    }

    @Test
    void aPostedStreamKeepsItsSpellingAndAReadMayOverrideItsDefaults() throws Exception {
        String first = post(DATA, ",\"rules\":[\"$.notes=low\"],\"priority_threshold\":50");
        assertThat(read("")).isEqualTo(DATA.replace("\"a\"", ""));
        assertThat(read("priority=0")).isEqualTo(DATA);
        assertThat(read("rule=$.notes=high")).isEqualTo(DATA);

        post("null", "");

        assertThat(json(server.get(streams + "/frames")).findValuesAsText("type"))
                .containsExactly("skeleton", "complete");
        assertThat(read("priority=50&stream=" + first)).contains("19.90");
        assertThat(history())
                .containsExactly(
                        "SessionCreated",
                        "SessionActivated",
                        "StreamStarted",
                        "StreamCompleted",
                        "PriorityAdjusted",
                        "PriorityAdjusted",
                        "StreamStarted",
                        "StreamCompleted");
    }

    @Test
    void aStreamThatHasBeenReadStopsCountingAtOnceAndStaysReadable() throws Exception {
        String first = post(DATA, "");
        post("0", "");
        assertProblem(
                server.post(streams, "{\"data\":1}"),
                409,
                "too_many_streams",
                "the limit is 2 (max_concurrent_streams)");

        for (int i = 0; i < 30; i++) {
            assertThat(read("")).isEqualTo(String.valueOf(i));
            post(String.valueOf(i + 1), "");
        }

        JsonNode state = json(server.get(session));
        assertThat(read("stream=" + first)).isEqualTo(DATA);
        assertThat(state.get("state").asText() + state.get("client_info").asText())
                .isEqualTo("active<b>\n");
        assertThat(state.get("statistics").toString())
                .contains(
                        "\"streams_started\":32,\"streams_completed\":30,\"streams_cancelled\":0,\"errors\":1,\"frames\":60");
    }

    @Test
    void theLimitHoldsUnderConcurrentPosts() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(16);
        Callable<Integer> post = () -> server.post(streams, "{\"data\":1}").statusCode();
        List<Integer> statuses = new ArrayList<>();

        for (Future<Integer> status : clients.invokeAll(Collections.nCopies(48, post))) {
            statuses.add(status.get());
        }
        clients.shutdown();

        assertThat(statuses)
                .containsOnly(201, 409)
                .filteredOn(status -> status == 201)
                .hasSize(2);
    }

    @Test
    void serverSentEventsWaitForTheFirstStream() throws Exception {
        assertProblem(server.get(streams + "/frames"), 404, "stream_not_found", "no such stream");
        try (Connection waiting = events(Map.of())) {
            post(DATA, "");

            assertThat(receive(toEnd(waiting)).document()).hasToString(DATA);
            assertThat(waiting.read()).isNull();
        }
    }

    @Test
    void followCarriesEachStreamUntilTheSessionEnds() throws Exception {
        String present = post("1", "");
        try (Connection following = events(Map.of("follow", "true"))) {
            assertThat(toEnd(following)).allMatch(frame -> frame.endsWith("\"stream\":\"" + present + "\"}"));
            String later = post(DATA, "");
            assertThat(toEnd(following)).hasSize(3).allMatch(frame -> frame.contains(later));

            assertThat(server.send("DELETE", session, null).statusCode()).isEqualTo(204);

            assertThat(following.read()).contains("\"code\":\"session_ended\"");
            assertThat(following.read()).isNull();
        }
        assertThat(json(server.get(session)).get("state").asText()).isEqualTo("ended");
        assertProblem(server.post(streams, "{\"data\":1}"), 410, "session_ended", "ended");
    }

    @Test
    void aFollowerThatReconnectsGetsWhatItMissedAndNothingTwice() throws Exception {
        post("1", "");
        read("");
        String second = post("2", "");
        String third = post("3", "");

        try (Connection following = events(Map.of("follow", "true", "after", "any:end"))) {
            List<String> frames = List.of(following.read(), following.read(), following.read(), following.read());

            assertThat(frames).filteredOn(frame -> frame.contains(second)).hasSize(2);
            assertThat(frames).filteredOn(frame -> frame.contains(third)).hasSize(2);
        }
    }

    @Test
    void cancellingStopsAReaderMidwayAndFreesThePlace() throws Exception {
        String stream = post(array(2_000_000, i -> 1_000_000 + i), "");
        try (Connection reader = events(Map.of())) {
            reader.read();

            assertThat(server.send("DELETE", streams + '/' + stream, null).statusCode())
                    .isEqualTo(204);

            assertThat(toEnd(reader)).last().asString().contains("\"code\":\"stream_cancelled\"");
        }
        assertProblem(server.get(streams + "/frames?stream=" + stream), 410, "stream_cancelled", "cancelled");
        assertThat(List.of(post("1", ""), post("2", ""))).doesNotHaveDuplicates();
    }

    @Test
    void whatNobodyCanReadAnyMoreFreesItsMemory() throws Exception {
        String large = "{\"data\":\"" + "x".repeat(60_000) + "\"}";
        try (TestServer small = new TestServer("document_memory=100KB")) {
            String first =
                    json(small.post("/pjs/sessions", "")).get("session_id").asText();
            String second =
                    json(small.post("/pjs/sessions", "")).get("session_id").asText();
            String stream = json(small.post("/pjs/stream/" + first, large))
                    .get("stream_id")
                    .asText();
            HttpResponse<String> full = small.post("/pjs/stream/" + second, large);
            assertProblem(full, 503, "unavailable", "(document_memory)");
            assertThat(full.headers().firstValue("Retry-After")).isPresent();

            small.send("DELETE", "/pjs/stream/" + first + '/' + stream, null);
            assertThat(small.post("/pjs/stream/" + first, large).statusCode()).isEqualTo(201);
            small.send("DELETE", "/pjs/sessions/" + first, null);
            stream = json(small.post("/pjs/stream/" + second, large))
                    .get("stream_id")
                    .asText();

            small.get("/pjs/stream/" + second + "/frames");
            assertThat(small.post("/pjs/stream/" + second, large).statusCode()).isEqualTo(201);
            assertProblem(
                    small.get("/pjs/stream/" + second + "/frames?stream=" + stream),
                    410,
                    "stream_evicted",
                    "had been read");
        }
    }

    @Test
    void aFullHistoryFailsNoReadAndHidesNoCause() throws Exception {
        try (TestServer small = new TestServer("session_memory=8KB")) {
            String url = "/pjs/stream/"
                    + json(small.post("/pjs/sessions", "{\"max_concurrent_streams\":1}"))
                            .get("session_id")
                            .asText();
            small.post(url, "{\"data\":7}");
            for (int i = 0; i < 30; i++) {
                assertProblem(small.post(url, "{\"data\":8}"), 409, "too_many_streams", "the limit is 1");
            }
            assertProblem(small.post("/pjs/sessions", ""), 503, "unavailable", "(session_memory)");

            assertThat(small.get(url + "/frames?rule=$=high").body()).contains("\"data\":7", "\"complete\"");
        }
    }

    @Test
    void expiryEndsASessionAndTellsThoseWhoWait() throws Exception {
        try (Connection waiting = events(Map.of())) {
            assertThat(server.metric("pjs_active_sessions")).isOne();

            server.clock.advance(Duration.ofSeconds(60));

            assertProblem(server.get(session), 410, "session_expired", "2026-01-01T00:01:00Z");
            assertThat(waiting.read()).contains("\"code\":\"session_expired\"");
        }
        assertThat(server.metric("pjs_active_sessions")).isZero();
        assertProblem(server.get("/pjs/sessions/sess_" + "0".repeat(32)), 404, "session_not_found", "no such session");
        assertProblem(server.get("/pjs/stream/nonsense/sse"), 404, "session_not_found", "no such session");
    }

    @Test
    void aStuckSubscriberHarmsNoStreamAndFramesAreEventsOnlyOnRequest() throws Exception {
        Semaphore stuck = new Semaphore(0);
        BlockingQueue<FrameGenerated> frames = new LinkedBlockingQueue<>();
        server.server.events().subscribe(SessionEvent.class, event -> stuck.acquireUninterruptibly());
        server.server.events().subscribe(FrameGenerated.class, frames::add);

        post(DATA, "");

        assertThat(read("")).isEqualTo(DATA);
        assertThat(List.of(frames.take(), frames.take(), frames.take()))
                .extracting(FrameGenerated::seq)
                .containsExactly(0, 1, 2);
        assertThat(history()).doesNotContain("FrameGenerated");
        stuck.release(100);
    }

    @Test
    void aBadCommandNamesItsFault() throws Exception {
        assertProblem(server.post(streams, "{}"), 400, "bad_request", "'data' is missing");
        assertProblem(server.post(streams, "[]"), 400, "bad_request", "expected a JSON object");
        assertProblem(server.post(streams, "{\"data\":1,\"rule\":[]}"), 400, "bad_request", "unknown member 'rule'");
        assertProblem(server.post(streams, "{\"data\":1,\"rules\":[\"$.\"]}"), 400, "invalid_rule", "position 3");
        assertProblem(
                server.post(streams, "{\"data\":" + "[".repeat(9) + "]".repeat(9) + "}"),
                400,
                "limit_exceeded",
                "the limit is 8 (max_depth)");
        assertProblem(
                server.post("/pjs/sessions", "{\"timeout_seconds\":0}"), 400, "bad_request", "timeout_seconds: 0");
        assertProblem(
                server.post("/pjs/sessions", "{\"timeout_seconds\":86401}"),
                400,
                "limit_exceeded",
                "86400 (max_session_timeout)");
        assertThat(post("[".repeat(8) + "]".repeat(8), "")).startsWith("stream_");
        assertThat(server.post("/pjs/sessions", null).statusCode()).isEqualTo(201);
    }
}
