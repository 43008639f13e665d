package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.RandomAccessFile;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each limit lets its value through and refuses one more, by name, at every way in. */
@ExtendWith(NoLeaks.class)
class LimitsTest {
    @TempDir
    Path folder;

    /** A way to have a document streamed by some rules. */
    enum Way {
        FILE,
        ENCODE,
        POSTED,
        SOCKET_FILE,
        SOCKET_ENCODE
    }

    /** A way to send a body. */
    enum Sending {
        WHOLE,
        CHUNKED,
        HTTP_2,
        GZIP,
        DEFLATE;

        HttpResponse<String> post(TestServer server, String target, String body) throws Exception {
            return switch (this) {
                case WHOLE -> server.post(target, body);
                case CHUNKED -> Uploads.chunked(server, target, body);
                case HTTP_2 -> Uploads.overHttp2(server, target, body);
                case GZIP -> Uploads.gzipped(server, target, body);
                case DEFLATE -> Uploads.deflated(server, target, body);
            };
        }
    }

    /** The frames, or the refusal. */
    private String stream(TestServer server, Way way, String document, int ruleCount) throws Exception {
        String name = Files.writeString(Files.createTempFile(folder, "", ".json"), document)
                .getFileName()
                .toString();
        String query = "?format=ndjson" + "&rule=$.a=1".repeat(ruleCount);
        String rules = "\"rules\":" + Collections.nCopies(ruleCount, "\"$.a=1\"");
        return switch (way) {
            case FILE -> server.get("/pjs/docs/" + name + query).body();
            case ENCODE -> server.post("/pjs/encode" + query, document).body();
            case POSTED -> {
                String session = newSession(server);
                HttpResponse<String> posted = server.post(session, "{" + rules + ",\"data\":" + document + "}");
                yield (posted.statusCode() == 201 ? server.get(session + "/frames") : posted).body();
            }
            case SOCKET_FILE -> converse(server, "'subscribe','options':{" + rules + "},'document':'" + name + "'");
            case SOCKET_ENCODE -> converse(server, "'encode','options':{" + rules + "},'data':" + document);
        };
    }

    private static String converse(TestServer server, String message) throws InterruptedException {
        try (TestSocket socket = new TestSocket(server.url("/ws"))) {
            return String.join(
                    "\n", socket.send("{'stream':'a','type':" + message + "}").readStream());
        }
    }

    private static String newSession(TestServer server) throws Exception {
        return "/pjs/stream/"
                + json(server.post("/pjs/sessions", "")).get("session_id").asText();
    }

    @Test
    void theDefaultsAreThoseOfTheManual() {
        Settings defaults = Settings.DEFAULTS;

        assertThat(defaults.get(Setting.MAX_DOCUMENT_BYTES)).isEqualTo(256 << 20);
        assertThat(defaults.get(Setting.MAX_BODY_BYTES)).isEqualTo(32 << 20);
        assertThat(defaults.get(Setting.STALL_TIMEOUT)).isEqualTo(Duration.ofSeconds(30));
        assertThat(defaults.get(Setting.HEARTBEAT)).isEqualTo(Duration.ofSeconds(15));
        assertThat(defaults.get(Setting.DOCUMENT_MEMORY))
                .isEqualTo(Runtime.getRuntime().maxMemory() / 4);
    }

    @ParameterizedTest
    @EnumSource
    void nestingRulesAndTheSizeOfADocument(Way way) throws Exception {
        IntFunction<String> nested = depth -> "[".repeat(depth) + "]".repeat(depth);
        IntFunction<String> sized = bytes -> '"' + "x".repeat(bytes - 2) + '"';
        try (TestServer server = new TestServer("directory=" + folder, "max_document_bytes=5000")) {
            assertThat(stream(server, way, nested.apply(512), 0)).contains("\"complete\"");
            assertThat(stream(server, way, nested.apply(513), 0)).contains("too deeply: the limit is 512 (max_depth)");

            assertThat(stream(server, way, "{}", 256)).contains("\"complete\"");
            assertThat(stream(server, way, "{}", 257)).contains("rules: the limit is 256 (max_rules)");

            assertThat(stream(server, way, sized.apply(5000), 0)).contains("\"complete\"");
            assertThat(stream(server, way, sized.apply(5001), 0))
                    .contains("too many bytes: the limit is 5000 (max_document_bytes)");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theSizeOfABody(Sending sending) throws Exception {
        String most = "{\"data\":7}" + " ".repeat(200_000 - 10);
        try (TestServer server = new TestServer("max_body_bytes=200KB")) {
            for (String target : List.of("/pjs/encode", newSession(server))) {
                assertThat(sending.post(server, target, most).statusCode()).isBetween(200, 201);
                assertProblem(sending.post(server, target, most + " "), 413, "too_large", "is 200000 (max_body_bytes)");
            }
        }
    }

    @Test
    void theSizeOfAMessageInFragments() throws Exception {
        String head = "{\"type\":\"encode\",\"stream\":\"a\",\"data\":7}";
        try (TestServer server = new TestServer("max_body_bytes=200KB");
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            List<String> answers = new ArrayList<>();
            for (int bytes : new int[] {200_000, 200_001, 500_000, 200_000}) {
                socket.socket.sendText(head, false).join();
                answers.add(String.join(
                        "", socket.send(" ".repeat(bytes - head.length())).readStream()));
            }

            assertThat(List.of(answers.get(0), answers.get(3))).allMatch(frames -> frames.contains("\"complete\""));
            assertThat(answers.subList(1, 3)).allMatch(frame -> frame.contains("is 200000 (max_body_bytes)"));
        }
    }

    @Test
    void atTheirDefaultsTheSizesAreJudgedUnread() throws Exception {
        try (RandomAccessFile sparse =
                        new RandomAccessFile(folder.resolve("large.json").toFile(), "rw");
                TestServer server = new TestServer("directory=" + folder)) {
            sparse.setLength((256 << 20) + 1);
            assertProblem(server.get("/pjs/docs/large.json"), 413, "too_large", "268435456 (max_document_bytes)");

            String most = "7" + " ".repeat((32 << 20) - 1);
            assertThat(server.post("/pjs/encode", most).body()).contains("\"complete\"");
            try (var socket = server.raw("POST /pjs/encode HTTP/1.1\nHost: localhost\nContent-Length: 33554433\n\n")) {
                assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 413");
            }
        }
    }

    @Test
    void aBodyThatWouldInflateToTenGigabytesIsRefusedAtTheLimit() throws Exception {
        byte[] member = Uploads.gzip(" ".repeat(1 << 20).getBytes(UTF_8));
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        Collections.nCopies(10_000, member).forEach(bomb::writeBytes);
        try (TestServer server = new TestServer()) {
            assertProblem(
                    Uploads.coded(server, "/pjs/encode", "gzip", bomb.toByteArray()),
                    413,
                    "too_large",
                    "33554432 (max_body_bytes)");
            assertThat(server.guard().reservedBytes()).isZero();
        }
    }
}
