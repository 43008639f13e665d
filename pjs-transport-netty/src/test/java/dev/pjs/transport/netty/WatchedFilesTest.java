package dev.pjs.transport.netty;

import static dev.pjs.frame.Frame.Type.COMPLETE;
import static dev.pjs.frame.Frame.Type.EDIT;
import static dev.pjs.frame.Frame.Type.PATCH;
import static dev.pjs.frame.Frame.Type.SKELETON;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Updates, watches and parts of served files and posted streams. */
@ExtendWith(NoLeaks.class)
class WatchedFilesTest {
    @TempDir
    static Path directory;

    private static TestServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new TestServer("directory=" + directory, "watch.file_interval=5ms");
        write("fixed.json", page(1));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static String page(int price) {
        return "{\"price\":" + price + ",\"rows\":[" + price + ",20,30,40],\"text\":\"" + "word ".repeat(2000) + "\"}";
    }

    /** Replaces a file in one step, and returns its URL up to the options. */
    private static String write(String name, String json) throws IOException {
        Path next = Files.writeString(directory.resolve(".next"), json);
        Files.move(next, directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        return "/pjs/docs/" + name + '?';
    }

    private static String idOf(HttpResponse<String> frames) {
        return Document.of(frames.body().lines().findFirst().orElseThrow())
                .root()
                .member("id")
                .text();
    }

    @Test
    void aReloadGetsOnlyTheDifferenceFromAVersionOfTheSameFile() throws Exception {
        String url = write("reload.json", page(1)) + "format=ndjson&since=";
        String version = Document.of(page(1)).version();
        assertThat(server.get(url + '0').body()).contains("\"version\":\"" + version);
        assertThat(server.get(url + version).body()).hasLineCount(1).contains("complete");

        write("reload.json", page(2));
        HttpResponse<String> update = server.get(url + version);
        assertThat(update.body()).startsWith("{\"type\":\"edit\"").hasSizeLessThan(400);
        assertThat(update.headers().firstValue("Cache-Control")).contains("no-store, no-transform");
        assertThat(update.headers().firstValue("ETag")).isEmpty();

        String other = write("other.json", page(2)) + "format=ndjson&since=" + version;
        assertThat(server.get(other).body()).startsWith("{\"type\":\"skeleton\"");
        assertThat(server.metric("pjs_update_fallbacks_total{cause=\"unknown_base\"}"))
                .isPositive();
    }

    @Test
    void aWatcherKeepsTheLastGoodVersionUntilTheFileIsValidAgainOrStaysAway() throws Exception {
        try (TestWatch watch = new TestWatch(server, write("live.json", page(1)) + "format=ndjson&watch=true");
                TestWatch clock = new TestWatch(server, write("clock.json", "0") + "format=ndjson&watch=true")) {
            assertThat(watch.next()).isEqualTo(SKELETON);
            write("live.json", page(2).substring(0, 5000));
            // Another file's changes show that several polls have passed.
            for (int tick = 1; tick <= 5; tick++) {
                clock.next();
                write("clock.json", String.valueOf(tick));
            }
            write("live.json", page(3));
            assertThat(watch.next()).isEqualTo(EDIT);
            assertThat(watch.document()).isEqualTo(page(3));

            Files.delete(directory.resolve("live.json"));
            watch.assertEndsWith("not_found");
        }
    }

    @Test
    void anEventSourceResumesFromTheVersionThatItHolds() throws Exception {
        String url = write("events.json", page(1)) + "format=sse&since=0";
        String held;
        try (TestWatch watch = new TestWatch(server, url + "&watch=true")) {
            watch.next();
            assertThat(watch.eventIds).first().asString().matches("[0-9a-f]{16}:0");
            assertThat(watch.eventIds).last().isEqualTo(watch.version() + ":held");
            watch.eventIds.clear();
            write("events.json", page(2));
            watch.next();
            held = watch.version() + ":held";
            assertThat(watch.eventIds).containsExactly(held);
        }
        write("events.json", page(3));
        String end = Document.of(page(3)).version() + ":end";

        assertThat(server.get(url, "Last-Event-ID", held).body())
                .startsWith("data: {\"type\":\"edit\"")
                .contains("id: " + end);
        assertThat(server.get(url, "Last-Event-ID", end).statusCode()).isEqualTo(204);
    }

    @Test
    void aResumedLoadGoesOnAsAWatch() throws Exception {
        String url = write("resumed.json", page(1)) + "format=ndjson";
        HttpResponse<String> load = server.get(url);
        try (TestWatch watch = new TestWatch(server, url + "&watch=true&after=" + idOf(load) + ":0")) {
            watch.receiver.accept(Frame.parse(load.body().lines().findFirst().orElseThrow()));
            assertThat(watch.next()).isEqualTo(PATCH);
            write("resumed.json", page(2));
            assertThat(watch.next()).isEqualTo(EDIT);
            assertThat(watch.document()).isEqualTo(page(2));
        }
    }

    @Test
    void aWebSocketWatchesAPartUntilItCancels() throws Exception {
        write("socket.json", page(1));
        try (TestSocket socket = new TestSocket(server.url("/pjs/ws"))) {
            socket.send("{'type':'subscribe','stream':'a','document':'socket.json',"
                    + "'options':{'watch':true,'at':'/rows','pjs_rows':'0:2'}}");
            Reassembler receiver = new Reassembler();
            socket.readStream().forEach(frame -> receiver.accept(Frame.parse(frame)));
            write("socket.json", page(2));
            List<String> update = socket.readStream();
            update.forEach(frame -> receiver.accept(Frame.parse(frame)));

            assertThat(receiver.document()).hasToString("[2,20]");
            assertThat(update).last().asString().contains("\"total\":4", "\"stream\":\"a\"");
            socket.cancel();
            assertThat(socket.read()).contains("\"seq\":0", "cancelled");
        }
    }

    @Test
    void aWatchEndsAfterItsLifetimeWithoutStoppingAnEventSource() throws Exception {
        try (TestServer brief = new TestServer("directory=" + directory, "watch.lifetime=20ms");
                TestWatch watch = new TestWatch(brief, "/pjs/docs/fixed.json?format=sse&watch=true")) {
            watch.next();
            watch.assertEndsWith("unavailable");
            assertThat(watch.eventIds).last().isEqualTo(watch.version() + ":held");

            String counted = "pjs_requests_total{route=\"/pjs/docs/{path}\",status=\"200\"}";
            String metrics;
            do {
                metrics = brief.get("/metrics").body();
            } while (!metrics.contains(counted));
            assertThat(brief.get("/metrics").body()).doesNotContain("pjs_responses_broken_total{");
        }
    }

    @Test
    void aStoppingServerAsksItsWatchersToReconnect() throws Exception {
        TestServer stopping = new TestServer("directory=" + directory, "shutdown_grace=60s");
        Thread closing = new Thread(stopping::close);
        try (TestWatch watch = new TestWatch(
                stopping,
                "/pjs/docs/fixed.json?format=ndjson&watch=true&since="
                        + Document.of(page(1)).version())) {
            assertThat(watch.read().type()).isEqualTo(COMPLETE);
            closing.start();
            watch.assertEndsWith("unavailable");
        }
        closing.join();
    }

    @Test
    void aPartComesAsPlainJsonOrFramesWithItsTotal() throws Exception {
        String url = write("part.json", "{\"rows\":[1,2,3]}") + "at=/rows&rows=1:2";
        HttpResponse<String> plain = server.get(url);
        HttpResponse<String> frames = server.get(url + "&format=ndjson");

        assertThat(plain.body()).isEqualTo("[2]");
        assertThat(plain.headers().firstValue("PJS-Total")).contains("3");
        assertThat(frames.body()).contains("[2]", "\"total\":3");
        assertThat(frames.headers().firstValue("PJS-Total")).contains("3");

        String tag = plain.headers().firstValue("ETag").orElseThrow();
        assertThat(server.get(url, "If-None-Match", tag).statusCode()).isEqualTo(304);
        write("part.json", "{\"rows\":[1,2,3,4]}");
        assertThat(server.get(url, "If-None-Match", tag).statusCode()).isEqualTo(200);
    }

    @Test
    void ofGivesAPartOfTheSameContentOrSaysThatItHasChanged() throws Exception {
        String url = write("of.json", page(1));
        String id = idOf(server.get(url + "format=ndjson"));
        String unread = Document.of(page(2)).version();
        write("of.json", page(2));
        assertThat(server.get(url + "at=/price&of=" + id).body()).isEqualTo("1");
        assertThat(server.get(url + "at=/price&of=" + unread).body()).isEqualTo("2");

        // Another node has sent no stream, so it knows only the current content.
        String current = idOf(server.get(url + "format=ndjson"));
        try (TestServer other = new TestServer("directory=" + directory)) {
            assertThat(other.get(url + "at=/price&of=" + current).body()).isEqualTo("2");
            assertProblem(other.get(url + "at=/price&of=" + id), 409, "changed", id);
        }
    }

    @Test
    void aPostedStreamHasParts() throws Exception {
        String stream = "/pjs/stream/"
                + json(server.post("/pjs/sessions", "")).get("session_id").asText();
        server.post(stream, "{\"data\":{\"rows\":[1,2,3]}}");
        String url = stream + "/frames?format=ndjson";
        String part = url + "&at=/rows&rows=1:9&of=" + idOf(server.get(url));
        HttpResponse<String> rows = server.get(part);

        assertThat(rows.body()).contains("[2,3]", "\"total\":3");
        assertThat(rows.headers().firstValue("PJS-Total")).contains("3");
        assertProblem(server.get(url + "&at=/none"), 404, "not_found", "/none");
        assertProblem(server.get(url + "&watch=true"), 400, "bad_request", "never changes");
        server.post(stream, "{\"data\":{\"rows\":[4]}}");
        assertProblem(server.get(part), 409, "changed", "content");
    }

    @ParameterizedTest
    @CsvSource({
        "format=ndjson&since=0&priority=high, 400, bad_request, priority",
        "format=ndjson&watch=true&max_frames=2, 400, bad_request, max_frames",
        "format=ndjson&since=0&encoding=json-patch, 400, bad_request, json-patch",
        "format=json&watch=true, 400, bad_request, watch",
        "watch=true, 400, bad_request, watch",
        "rows=5:2, 400, bad_request, FROM:TO",
        "at=rows, 400, bad_request, at:",
        "at=/price&rows=0:1&format=ndjson, 400, bad_request, neither an array",
        "at=/none, 404, not_found, /none",
        "at=/none&format=ndjson&watch=true, 404, not_found, /none"
    })
    void refuses(String query, int status, String code, String detail) throws Exception {
        assertProblem(server.get("/pjs/docs/fixed.json?" + query), status, code, detail);
    }
}
