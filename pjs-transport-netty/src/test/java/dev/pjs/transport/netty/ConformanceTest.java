package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.kit.ScriptedSource;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What RFC 9110, RFC 9112 and RFC 6455 ask of a server, and the budget of WebSocket compression. */
class ConformanceTest {
    private static final String ROWS = array(300_000, i -> i);
    private static final String DEFLATE = "Sec-WebSocket-Extensions: permessage-deflate\n";
    private static final String KEY = "AAAAAAAAAAAAAAAAAAAAAA==";

    private static TestServer server;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("rows.json"), ROWS);
        Files.writeString(folder.resolve("short.json"), "[1]");
        server = new TestServer("directory=" + folder, "stall_timeout=1h");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            400 | GET /pjs/docs HTTP/1.1
            400 | GET /pjs/docs HTTP/1.1;Host: localhost;Host: localhost
            400 | GET /pjs/docs HTTP/1.0;Host: localhost;Host: localhost
            400 | GET /pjs/docs HTTP/1.1;Host: local host
            400 | GET /pjs/docs HTTP/1.1;Host: me@localhost
            400 | GET /pjs/docs HTTP/1.1;Host : localhost
            400 | GET /pjs/docs HTTP/1.1;Host: localhost;no colon
            400 | GET pjs/docs HTTP/1.1;Host: localhost
            400 | nonsense
            505 | GET /pjs/docs HTTP/3.0;Host: localhost
            400 | POST /pjs/encode HTTP/1.1;Host: localhost;Content-Length: 1;Content-Length: 2
            400 | POST /pjs/encode HTTP/1.1;Host: localhost;Content-Length: -1
            400 | POST /pjs/encode HTTP/1.1;Host: localhost;Content-Length: 1;Transfer-Encoding: chunked
            400 | POST /pjs/encode HTTP/1.1;Host: localhost;Transfer-Encoding: gzip
            400 | POST /pjs/encode HTTP/1.1;Host: localhost;Transfer-Encoding: chunked, gzip
            400 | POST /pjs/encode HTTP/1.0;Transfer-Encoding: chunked
            501 | POST /pjs/encode HTTP/1.1;Host: localhost;Transfer-Encoding: gzip, chunked
            """)
    void aMalformedRequestGetsOneAnswerAndTheConnectionCloses(int status, String head) throws IOException {
        String said = server.converse(head.replace(';', '\n') + "\n\nGET /pjs/health HTTP/1.1\nHost: localhost\n\n");

        assertThat(said).containsOnlyOnce("\r\n\r\n").matches("(?s)HTTP/1\\.[01] " + status + " .*");
        if (!head.contains("HTTP/1.0")) {
            assertThat(said).startsWith("HTTP/1.1").containsIgnoringCase("Connection: close");
        }
    }

    @Test
    void aHigherMinorVersionIsTakenForHttp11() throws IOException {
        assertThat(server.converse("GET /pjs/docs HTTP/1.2\nHost: localhost\nConnection: close\n\n"))
                .startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(strings = {"docs/rows.json", "docs/short.json", "docs/rows.json?format=sse", "records/rows.json"})
    void headHasTheHeadersOfGet(String path) throws Exception {
        HttpHeaders get = server.get("/pjs/" + path, "Accept-Encoding", "gzip").headers();
        HttpHeaders head = server.send("HEAD", "/pjs/" + path, null, "Accept-Encoding", "gzip")
                .headers();

        assertThat(head.allValues("Content-Encoding")).isEqualTo(get.allValues("Content-Encoding"));
        assertThat(get.allValues("Content-Length")).containsAll(head.allValues("Content-Length"));
    }

    @Test
    void ifMatchComparesStronglyAndGoesBeforeIfNoneMatch() throws Exception {
        String url = "/pjs/docs/short.json";
        String tag = server.get(url).headers().firstValue("ETag").orElseThrow();
        String session = server.post("/pjs/sessions", "")
                .headers()
                .firstValue("Location")
                .orElseThrow();

        assertProblem(server.get(url, "If-Match", "\"other\""), 412, "precondition_failed", "If-Match");
        assertThat(server.get(url, "If-Match", tag).statusCode()).isEqualTo(412);
        assertThat(server.get(url, "If-Match", "\"other\"", "If-None-Match", tag)
                        .statusCode())
                .isEqualTo(412);
        assertThat(server.get("/pjs/records/short.json", "If-Match", "\"other\"")
                        .statusCode())
                .isEqualTo(412);
        assertThat(server.get(url, "If-Match", "*").body()).isEqualTo("[1]");
        assertThat(server.get("/pjs/docs/none.json", "If-Match", "\"other\"").statusCode())
                .isEqualTo(404);
        assertThat(server.send("DELETE", session, null, "If-Match", "\"other\"").statusCode())
                .isEqualTo(412);
        assertThat(server.get(session).body()).contains("\"state\":\"created\"");
    }

    @Test
    void aClientThatHasFinishedSendingGetsEveryAnswer() throws IOException {
        try (Socket socket = server.raw("GET /pjs/docs/rows.json HTTP/1.1\nHost: localhost\n\n"
                + "POST /pjs/encode HTTP/1.1\nHost: localhost\nContent-Length: 1\n\n7")) {
            socket.shutdownOutput();

            // The first is larger than the sockets' buffers, and may come in chunks.
            String[] answers = rest(socket).split("HTTP/1.1 200", -1);
            assertThat(answers).hasSize(3);
            assertThat(answers[1].length()).isGreaterThan(ROWS.length());
            assertThat(answers[2]).contains("\"complete\"").endsWith("\r\n0\r\n\r\n");
        }
    }

    @Test
    void aClientThatHasFinishedSendingMayWaitForFrames() throws IOException {
        ScriptedSource source = new ScriptedSource(auto("[1]")).holdAfter(1);
        try (TestServer slow = new TestServer((name, options) -> source, settingsOf("heartbeat=1h"));
                Socket socket = slow.raw("GET /test/any?format=sse HTTP/1.0\n\n")) {
            socket.shutdownOutput();
            readUntil(socket, "\n:\n\n:\n\n");
            source.release();

            assertThat(rest(socket)).contains("\"complete\"");
        }
    }

    @Test
    void aHandshakeOfAnotherVersionIsToldWhichToUse() throws IOException {
        assertThat(head(server, handshake("8", KEY, "")))
                .startsWith("HTTP/1.1 426")
                .contains("Sec-WebSocket-Version: 13");
        assertThat(head(server, handshake("13", "short", ""))).startsWith("HTTP/1.1 400");
    }

    /** Frames are in hexadecimal, with a mask of zeros. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RSV2                   | true  | a1810000000037                 | 1002
            RSV3                   | false | 91810000000037                 | 1002
            RSV1 without deflate   | false | c1810000000037                 | 1002
            RSV1 on a ping         | true  | c98000000000                   | 1002
            RSV1 on a continuation | true  | 01810000000037c0810000000037   | 1002
            no mask                | true  | 810137                         | 1002
            an unknown opcode      | true  | 838000000000                   | 1002
            corrupt deflate        | true  | c18400000000ffffffff           | 1007
            text that is not UTF-8 | false | 818100000000ff                 | 1007
            """)
    void aBadFrameClosesTheWebSocketWithItsStatus(String what, boolean deflate, String frames, int status)
            throws IOException {
        try (Socket socket = server.raw(handshake("13", KEY, deflate ? DEFLATE : ""))) {
            readUntil(socket, "\r\n\r\n");
            socket.getOutputStream().write(HexFormat.of().parseHex(frames));

            DataInputStream in = new DataInputStream(socket.getInputStream());
            assertThat(in.readUnsignedByte()).as("a close frame").isEqualTo(0x88);
            int length = in.readUnsignedByte();
            assertThat(in.readUnsignedShort()).as(what).isEqualTo(status);
            assertThat(in.readAllBytes()).hasSize(length - 2);
        }
    }

    @Test
    void webSocketsDeflateOnlyWithinHalfOfTheCompressionMemory() throws Exception {
        String request = handshake("13", KEY, DEFLATE);
        try (TestServer small = new TestServer("compression_memory=1MiB")) {
            try (Socket first = small.raw(request)) {
                assertThat(readUntil(first, "\r\n\r\n")).contains("permessage-deflate");
                assertThat(head(small, request)).startsWith("HTTP/1.1 101").doesNotContain("permessage-deflate");
            }
            while (!head(small, request).contains("permessage-deflate")) {
                Thread.sleep(10); // until the server has seen the first one close
            }
        }
    }

    private static String handshake(String version, String key, String more) {
        return "GET /pjs/ws HTTP/1.1\nHost: localhost\nConnection: Upgrade\nUpgrade: websocket\n"
                + "Sec-WebSocket-Version: " + version + "\nSec-WebSocket-Key: " + key + '\n' + more + '\n';
    }

    private static String head(TestServer target, String request) throws IOException {
        try (Socket socket = target.raw(request)) {
            return readUntil(socket, "\r\n\r\n");
        }
    }

    private static String readUntil(Socket socket, String end) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        StringBuilder said = new StringBuilder();
        while (said.indexOf(end) < 0) {
            said.append((char) in.readUnsignedByte());
        }
        return said.toString();
    }

    private static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
}
