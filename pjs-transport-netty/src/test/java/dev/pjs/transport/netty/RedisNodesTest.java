package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.transport.Format;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.testing.RedisServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Real servers that share a real Redis, which is also taken away from them. */
@ExtendWith(NoLeaks.class)
class RedisNodesTest {
    private static final String DATA = "{\"id\":1e400,\"price\":19.90}";

    /** More than the sockets between server and reader hold. */
    private static final String LARGE = array(1_500_000, i -> 1_000_000 + i);

    private final Deque<AutoCloseable> open = new ArrayDeque<>();
    private RedisServer redis;

    @BeforeEach
    void startRedis(@TempDir Path folder) throws IOException {
        redis = kept(new RedisServer(folder));
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }

    private <T extends AutoCloseable> T kept(T resource) {
        open.push(resource);
        return resource;
    }

    private TestServer node() {
        return kept(new TestServer("redis.url=" + redis.url(), "redis.timeout=30s"));
    }

    private static String session(TestServer node) throws Exception {
        return created(node.post("/pjs/sessions", ""), "session_id");
    }

    private static String post(TestServer node, String session, String data) throws Exception {
        return created(node.post("/pjs/stream/" + session, "{\"data\":" + data + "}"), "stream_id");
    }

    private static String created(HttpResponse<String> response, String id) throws IOException {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(201);
        return json(response).get(id).asText();
    }

    private Connection events(TestServer node, String session, Map<String, String> options) throws Exception {
        return kept(HttpConnection.open(
                TestServer.HTTP_1, node.url("/pjs/stream/" + session + "/sse"), options, Format.SSE));
    }

    private Connection follower(TestServer node, String session) throws Exception {
        return events(node, session, Map.of("follow", "true"));
    }

    private static List<String> toEnd(Connection connection) throws Exception {
        List<String> frames = new ArrayList<>();
        do {
            frames.add(connection.read());
        } while (!Frame.parse(frames.get(frames.size() - 1)).isLast());
        return frames;
    }

    /** A node's state has no latch. The test's own timeout ends a wait in vain. */
    private static void awaitStore(TestServer node, boolean available) throws Exception {
        String state = available ? "up" : "down";
        while (!json(node.get("/pjs/health")).get("session_store").asText().equals(state)) {
            Thread.sleep(10);
        }
    }

    /** Were each of these refusals to wait for a timeout of a second, the test would run out of time. */
    private static void assertOnlySessionsAreRefused(TestServer node) throws Exception {
        for (int i = 0; i < 130; i++) {
            HttpResponse<String> refused = node.post("/pjs/sessions", "");
            assertProblem(refused, 503, "unavailable", "the session store is out of reach");
            assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        }
        assertThat(node.post("/pjs/encode", DATA).body()).contains("19.90");
        assertThat(node.get("/pjs/health").body()).contains("\"status\":\"degraded\"", "\"session_store\":\"down\"");
        for (String path : List.of("/pjs/docs", "/pjs/health/ready", "/metrics")) {
            assertThat(node.get(path).statusCode()).as(path).isEqualTo(200);
        }
    }

    @Test
    void aFollowerGetsWhatAnotherNodeTakesUntilThatEndsTheSession() throws Exception {
        TestServer writer = node();
        TestServer reader = node();
        String session = session(writer);
        Connection following = follower(reader, session);

        for (String data : List.of(DATA, "[1]", "null")) {
            post(writer, session, data);
            assertThat(receive(toEnd(following)).document()).hasToString(data);
        }
        writer.send("DELETE", "/pjs/sessions/" + session, null);

        assertThat(following.read()).contains("\"code\":\"session_ended\"");
        assertThat(json(writer.get("/pjs/sessions/" + session))
                        .at("/statistics/streams_completed")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void cancellingOnOneNodeStopsAReaderMidwayOnAnother() throws Exception {
        TestServer writer = node();
        TestServer reader = node();
        String session = session(writer);
        String stream = post(writer, session, LARGE);
        Connection reading = events(reader, session, Map.of("link_kbps", "800"));
        reading.read();

        writer.send("DELETE", "/pjs/stream/" + session + '/' + stream, null);

        assertThat(toEnd(reading)).last().asString().contains("\"code\":\"stream_cancelled\"");
    }

    @Test
    void aFollowerMissesNothingWhileItsNodeCannotSubscribeOrHasNoRedis() throws Exception {
        redis.cli("ACL SETUSER reader on >secret ~* &* +@all");
        TestServer writer = node();
        TestServer reader =
                kept(new TestServer("redis.url=redis://reader:secret@127.0.0.1:" + redis.port(), "redis.timeout=30s"));
        String session = session(writer);
        Connection following = follower(reader, session);
        post(writer, session, "0");
        toEnd(following);

        assertThat(redis.cli("CLIENT KILL TYPE pubsub")).isEqualTo("2");
        post(writer, session, "1");
        assertThat(receive(toEnd(following)).document()).hasToString("1");

        redis.cli("ACL SETUSER reader -subscribe\nCLIENT KILL USER reader");
        awaitStore(reader, false);
        post(writer, session, "2");
        redis.cli("ACL SETUSER reader +subscribe");
        assertThat(receive(toEnd(following)).document()).hasToString("2");
    }

    @Test
    void aReadOutlastsARestartOfRedisAndTheNodeRecovers() throws Exception {
        TestServer node = node();
        String session = session(node);
        post(node, session, LARGE);
        Connection reading = events(node, session, Map.of());
        Reassembler receiver = receive(List.of(reading.read()));
        assertThat(node.metric("pjs_active_sessions")).isOne();
        redis.cli("SAVE");

        redis.kill();

        assertOnlySessionsAreRefused(node);
        assertThat(node.metric("pjs_active_sessions")).isOne();
        List<String> rest = toEnd(reading);
        assertThat(rest.remove(rest.size() - 1)).contains("\"code\":\"unavailable\"");
        rest.forEach(frame -> receiver.accept(Frame.parse(frame)));

        redis.start();

        awaitStore(node, true);
        String after = receiver.resumePoint().orElseThrow().toString();
        receiver.accept(
                Frame.parse(events(node, session, Map.of("after", after)).read()));
        assertThat(receiver.document().toString().equals(LARGE)).isTrue();
    }

    @Test
    void thoseWhoWaitAreToldWhenRedisComesBackEmptyOrNotInTime() throws Exception {
        TestServer patient = node();
        TestServer late = node();
        String session = session(patient);
        Connection waitsOn = follower(patient, session);
        Connection runsOut = follower(late, session);

        redis.kill();
        awaitStore(late, false);
        late.clock.advance(Duration.ofHours(1));
        assertThat(runsOut.read()).contains("\"code\":\"unavailable\"");

        redis.start();
        assertThat(waitsOn.read()).contains("\"code\":\"session_not_found\"");
    }

    @Test
    void aNodeStartsWithoutRedis() throws Exception {
        redis.kill();
        TestServer node = node();
        assertOnlySessionsAreRefused(node);

        redis.start();

        awaitStore(node, true);
        post(node, session(node), DATA);
    }

    @Test
    void aRedisThatHangsAtTheStartOrLaterHoldsNothingUp() throws Exception {
        redis.freeze();
        TestServer node = kept(new TestServer("redis.url=" + redis.url(), "redis.timeout=1s"));
        assertOnlySessionsAreRefused(node);
        redis.thaw();
        awaitStore(node, true);

        redis.freeze();
        assertOnlySessionsAreRefused(node);
        redis.thaw();
        awaitStore(node, true);
    }
}
