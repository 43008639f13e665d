package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.testing.RedisServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A follower gets every stream once, whatever happens to its connection or to Redis. */
class FollowersTest {
    private static final String[] EVENT_SOURCE = {"Accept", "text/event-stream", "Cache-Control", "no-cache"};

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> open = new ArrayDeque<>();
    private TestServer server;
    private RedisServer redis;
    private String streams;

    /** Keeps what an {@code EventSource} and its page would keep between connections. */
    private final class Follower {
        final List<String> documents = new ArrayList<>();
        final List<String> errors = new ArrayList<>();
        private final Map<String, Reassembler> receivers = new HashMap<>();
        private BufferedReader lines = new BufferedReader(BufferedReader.nullReader());
        private String lastEventId = "";
        private int skeletons;

        /** Drops the connection with whatever is unread in it, and reads the next as far as its first id. */
        Follower connect() throws Exception {
            lines.close();
            lines = new BufferedReader(new InputStreamReader(
                    server.open(streams + "/sse?follow=true&frame_bytes=1024", "Last-Event-ID", lastEventId), UTF_8));
            open.push(lines);
            readEvent();
            return this;
        }

        Follower readUntil(int count) throws IOException {
            while (documents.size() < count) {
                readEvent();
            }
            return this;
        }

        void readEvent() throws IOException {
            for (String line = lines.readLine(); !line.isEmpty(); line = lines.readLine()) {
                if (line.startsWith("id: ")) {
                    lastEventId = line.substring(4);
                } else if (line.startsWith("data: ")) {
                    accept(line.substring(6));
                }
            }
        }

        private void accept(String text) throws IOException {
            JsonNode fields = new ObjectMapper().readTree(text);
            Frame frame = Frame.parse(text);
            if (frame.type() == Frame.Type.ERROR) {
                errors.add(fields.get("code").asText());
                return;
            }
            skeletons += frame.type() == Frame.Type.SKELETON ? 1 : 0;
            Reassembler receiver =
                    receivers.computeIfAbsent(fields.get("stream").asText(), name -> new Reassembler());
            receiver.accept(frame);
            if (frame.isLast()) {
                documents.add(receiver.document().toString());
            }
        }
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }

    private void start(String... settings) throws Exception {
        server = new TestServer(settings);
        open.push(server);
        streams = "/pjs/stream/"
                + json(server.post("/pjs/sessions", "")).get("session_id").asText();
    }

    private void startWithRedis() throws Exception {
        redis = new RedisServer(folder);
        open.push(redis);
        start("redis.url=" + redis.url(), "redis.timeout=30s");
    }

    private String post(String data) throws Exception {
        HttpResponse<String> posted = server.post(streams, "{\"data\":" + data + "}");
        assertThat(posted.statusCode()).as(posted.body()).isEqualTo(201);
        return json(posted).get("stream_id").asText();
    }

    /** A state has no latch. The test's own timeout ends a wait in vain. */
    private void await(String target, String text) throws Exception {
        while (!server.get(target).body().contains(text)) {
            Thread.sleep(10);
        }
    }

    private void awaitCompleted(int count) throws Exception {
        await(streams.replace("stream", "sessions"), "\"streams_completed\":" + count + ',');
    }

    @Test
    void whatWasWrittenToADeadLinkIsSentAgainAlsoBeforeTheFirstEvent() throws Exception {
        startWithRedis();
        Follower follower = new Follower().connect();
        for (String data : List.of("1", "2", "3")) {
            post(data);
        }
        awaitCompleted(3);
        follower.connect().readUntil(3);
        post("4");
        post("5");
        awaitCompleted(5);

        assertThat(follower.connect().readUntil(5).documents).containsExactlyInAnyOrder("1", "2", "3", "4", "5");
    }

    @Test
    void interleavedStreamsResumeWhereEachWasCutEvenIfTheyAreEqual() throws Exception {
        start("max_streams_per_connection=3");
        Follower follower = new Follower().connect();
        List<String> posted = List.of(array(900, i -> i), array(900, i -> i), "7", array(2000, i -> -i), "8");
        for (String data : posted) {
            post(data);
        }

        Random random = new Random(1);
        while (follower.documents.size() < posted.size()) {
            (random.nextInt(3) == 0 ? follower.connect() : follower).readEvent();
        }
        post("9");

        assertThat(follower.connect().readUntil(6).documents.subList(0, 5)).containsExactlyInAnyOrderElementsOf(posted);
        assertThat(follower.documents).last().isEqualTo("9");
        assertThat(follower.skeletons).isEqualTo(6);
        assertThat(follower.errors).isEmpty();
    }

    @Test
    void aFollowerIsToldOfStreamsThatAreGone() throws Exception {
        start();
        String begun = post(array(900, i -> i));
        Follower follower = new Follower().connect();
        follower.readEvent();
        server.send("DELETE", streams + '/' + begun, null);
        follower.connect().readEvent();
        assertThat(follower.errors).containsExactly("stream_cancelled");

        for (int i = 0; i < 102; i++) {
            server.get(streams + "/frames?stream=" + post("0"));
        }

        assertThat(follower.connect().readUntil(100).errors).containsExactly("stream_cancelled", "stream_evicted");
        assertProblem(server.get(streams + "/sse?follow=true&after=1.x~:end"), 400, "bad_request", "an event id");
    }

    @Test
    void streamsThatArePostedAfterRedisRestartsFromAnOlderSnapshotArrive() throws Exception {
        startWithRedis();
        post("1");
        Follower staying = new Follower().connect().readUntil(1);
        Follower returning = new Follower().connect().readUntil(1);
        redis.cli("SAVE");
        post("2");
        post("3");
        staying.readUntil(3);
        returning.readUntil(3);

        redis.kill();
        await("/pjs/health", "\"session_store\":\"down\"");
        redis.start();
        await("/pjs/health", "\"session_store\":\"up\"");
        server.clock.advance(Duration.ofSeconds(1));
        for (String data : List.of("4", "5", "6")) {
            post(data);
        }

        for (Follower follower : List.of(staying, returning.connect())) {
            assertThat(follower.readUntil(6).documents).containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
        }
    }

    @Test
    void aFollowerOfASessionThatRedisHasLostIsToldWhenItExpires() throws Exception {
        startWithRedis();
        post("1");
        Follower follower = new Follower().connect().readUntil(1);

        redis.cli("FLUSHALL");
        server.clock.advance(Duration.ofHours(1));
        follower.readEvent();

        assertThat(follower.errors).containsExactly("session_not_found");
    }

    @Test
    void anEventSourceIsToldToComeBackWhileRedisIsDown() throws Exception {
        startWithRedis();
        redis.kill();

        assertComesBack(server.get(streams + "/sse?follow=true", EVENT_SOURCE), "unavailable");
        assertComesBack(
                server.get(streams + "/sse", "Accept", "text/event-stream", "Last-Event-ID", "a:1"), "unavailable");
        assertThat(server.get(streams + "/sse", "Accept", "text/event-stream").statusCode())
                .isEqualTo(503);
    }

    @Test
    void anEventSourceIsToldToComeBackWhenItIsRateLimited() throws Exception {
        start("rate_limit.per_second=1", "rate_limit.burst=1");

        HttpResponse<String> response;
        do {
            response = server.get("/pjs/docs/none.json", EVENT_SOURCE);
        } while (response.statusCode() == 404);

        assertComesBack(response, "rate_limited");
    }

    private static void assertComesBack(HttpResponse<String> response, String code) {
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream");
        assertThat(response.headers().firstValue("Cache-Control")).contains("no-store");
        assertThat(response.body()).matches("retry: 1000\n: \\{.*\"code\":\"" + code + "\".*}\n\n");
    }
}
