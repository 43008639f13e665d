package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.kit.ScriptedSource;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Plan;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Readers that are slow, silent, hasty or gone. */
@ExtendWith(NoLeaks.class)
class ConnectionsTest {
    private static final Plan FIFTY_MEGABYTES = auto('"' + "0123456789".repeat(5_000_000) + '"');
    private static final Plan SMALL = flat("[1]");

    /** Much more than a batch and the kernel's share, and much less than the document. */
    private static final long FEW_BYTES = 1 << 20;

    private static long sizeOf(Plan plan) {
        long[] size = {0};
        plan.forEach(frame -> size[0] += frame.size() + 1);
        return size[0];
    }

    /** HTTP/1.0, so that the body is the frames alone. Returns the socket after the head. */
    private static Socket reader(TestServer server, String name) throws IOException {
        Socket socket = server.raw("GET /test/" + name + " HTTP/1.0\n\n");
        for (int last = 0; last != 0x0D0A0D0A; ) {
            last = last << 8 | new DataInputStream(socket.getInputStream()).readUnsignedByte();
        }
        return socket;
    }

    @Test
    void tenReadersThatPauseHaveLittleQueuedAndMissNothing() throws Exception {
        List<ScriptedSource> sources = Stream.generate(() -> new ScriptedSource(FIFTY_MEGABYTES))
                .limit(10)
                .toList();
        try (TestServer server = new TestServer(
                (name, options) -> sources.get(Integer.parseInt(name)),
                settingsOf("heartbeat=1h", "stall_timeout=1h"))) {
            List<Socket> readers = new ArrayList<>();
            for (int i = 0; i < sources.size(); i++) {
                readers.add(reader(server, String.valueOf(i)));
            }

            // Each waits while those before it read all of theirs.
            for (int i = 0; i < sources.size(); i++) {
                assertThat(sources.subList(i, sources.size())).allMatch(source -> source.pulledBytes() < FEW_BYTES);
                try (InputStream in = readers.get(i).getInputStream()) {
                    assertThat(in.transferTo(OutputStream.nullOutputStream())).isEqualTo(sizeOf(FIFTY_MEGABYTES));
                }
            }
        }
    }

    @Test
    void aReaderThatReadsNothingIsClosedWhileASlowOneGoesOn() throws Exception {
        Map<String, ScriptedSource> sources =
                Map.of("idle", new ScriptedSource(FIFTY_MEGABYTES), "slow", new ScriptedSource(FIFTY_MEGABYTES));
        try (TestServer server = new TestServer(
                        (name, options) -> sources.get(name), settingsOf("stall_timeout=2s", "heartbeat=1h"));
                Socket slow = reader(server, "slow");
                Socket idle = reader(server, "idle")) {
            long read = 0;

            // Some 200 KB a second, for as long as it takes the other reader to be given up on.
            while (server.metric("pjs_active_streams") == 2) {
                read += slow.getInputStream().readNBytes(4096).length;
                Thread.sleep(15);
            }

            assertThat(read + slow.getInputStream().transferTo(OutputStream.nullOutputStream()))
                    .isEqualTo(sizeOf(FIFTY_MEGABYTES));
            assertThat(sources.get("idle").awaitClose()).isOne();
            assertThatThrownBy(() -> idle.getInputStream().readAllBytes()).isInstanceOf(IOException.class);
        }
    }

    @Test
    void anHttp2StreamWithoutWindowUpdatesHoldsUpNoOther() throws Exception {
        ScriptedSource starved = new ScriptedSource(FIFTY_MEGABYTES);
        try (TestServer server = new TestServer(
                        (name, options) -> name.equals("1") ? starved : FrameSource.of(FIFTY_MEGABYTES),
                        settingsOf("heartbeat=1h"));
                Socket socket = server.raw("PRI * HTTP/2.0\n\nSM\n\n")) {
            DataOutputStream out = new DataOutputStream(socket.getOutputStream());
            DataInputStream in = new DataInputStream(socket.getInputStream());
            byte[] wideOpen = ByteBuffer.allocate(4).putInt(1 << 30).array();
            http2Frame(out, 4, 0, 0, new byte[0]); // SETTINGS
            http2Frame(out, 8, 0, 0, wideOpen); // WINDOW_UPDATE of the connection
            for (int stream : new int[] {1, 3}) {
                // HEADERS in HPACK: GET, http, and the path and authority as literals.
                http2Frame(
                        out,
                        1,
                        5,
                        stream,
                        ("\u0082\u0086\u0004\u0007/test/" + stream + "\u0001\u0001x").getBytes(ISO_8859_1));
            }
            http2Frame(out, 8, 0, 3, wideOpen);

            long[] data = new long[4];
            for (boolean ended = false; !ended; ) {
                int lengthAndType = in.readInt();
                int flags = in.readUnsignedByte();
                int stream = in.readInt();
                in.skipNBytes(lengthAndType >>> 8);
                data[stream] += (lengthAndType & 0xFF) == 0 ? lengthAndType >>> 8 : 0;
                ended = stream == 3 && (flags & 1) != 0;
            }

            assertThat(data[3]).isEqualTo(sizeOf(FIFTY_MEGABYTES));
            assertThat(data[1]).isEqualTo(65_535);
            assertThat(starved.pulledBytes()).isLessThan(FEW_BYTES);
        }
    }

    private static void http2Frame(DataOutputStream out, int type, int flags, int stream, byte[] payload)
            throws IOException {
        out.write(ByteBuffer.allocate(9 + payload.length)
                .putInt(payload.length << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .put(payload)
                .array());
    }

    @Test
    void pipelinedRequestsGetWholeAnswersInOrderAndHeadGetsNoBody() throws Exception {
        Map<String, ScriptedSource> sources =
                Map.of("slow", new ScriptedSource(SMALL).holdAfter(1), "head", new ScriptedSource(SMALL));
        try (TestServer server = new TestServer((name, options) -> sources.get(name), settingsOf());
                Socket socket = server.raw("""
                        GET /test/slow HTTP/1.1
                        Host: test

                        HEAD /test/head HTTP/1.1
                        Host: test
                        Accept-Encoding: gzip

                        GET /nowhere HTTP/1.1
                        Host: test

                        GET /pjs/health HTTP/1.1
                        Host: test
                        Connection: close

                        """)) {
            ByteArrayOutputStream said = new ByteArrayOutputStream();
            while (!said.toString(UTF_8).contains("skeleton")) {
                said.write(socket.getInputStream().read());
            }
            sources.get("slow").release();
            socket.getInputStream().transferTo(said);

            String[] answers = said.toString(UTF_8).split("HTTP/1.1 ", -1);
            assertThat(answers).hasSize(5);
            assertThat(answers[1]).startsWith("200").contains("\"complete\"").endsWith("\r\n0\r\n\r\n");
            assertThat(answers[2])
                    .startsWith("200")
                    .contains("application/pjs+ndjson")
                    .containsOnlyOnce("\r\n\r\n")
                    .endsWith("\r\n\r\n");
            assertThat(answers[3]).startsWith("404");
            assertThat(answers[4]).contains("\"status\":\"healthy\"");
            assertThat(sources.get("head").awaitClose()).isOne();
            assertThat(sources.get("head").pulledBytes()).isZero();
        }
    }

    @Test
    void aReaderThatLeavesAnIdleSourceIsNoticedWithoutAHeartbeat() throws Exception {
        ScriptedSource source = new ScriptedSource(SMALL).holdAfter(1);
        try (TestServer server = new TestServer((name, options) -> source, settingsOf("heartbeat=1h"))) {
            try (Socket socket = reader(server, "any")) {
                assertThat(socket.getInputStream().read()).isEqualTo('{');
                assertThat(List.of(server.metric("pjs_active_streams"), server.metric("pjs_open_connections")))
                        .containsOnly(1.0);
            }

            assertThat(source.awaitClose()).isOne();
            server.awaitMetric("pjs_active_streams", 0);
            server.awaitMetric("pjs_open_connections", 0);
        }
    }

    @Test
    void aRequestThatStallsOrIsMalformedIsAnsweredAndClosed() throws Exception {
        try (TestServer server = new TestServer("stall_timeout=500ms")) {
            assertThat(server.converse("POST /pjs/encode HTTP/1.1\nHost: test\nContent-Length: 9\n\n[1,"))
                    .startsWith("HTTP/1.1 408")
                    .contains("500 ms (stall_timeout)");
            assertThat(server.converse("GET /pjs/health HTTP/1.1\nHo")).isEmpty();
            assertThat(server.converse("what?\n\n")).contains(" 400 ");
            assertThat(server.converse("GET /" + "a".repeat(66_000) + " HTTP/1.1\n\n"))
                    .contains(" 414 ");
            assertThat(server.converse("GET /pjs/docs?rule=%zz HTTP/1.0\n\n")).contains(" 400 ");
            assertThat(server.converse(
                            "POST /pjs/encode HTTP/1.1\nHost: test\nTransfer-Encoding: chunked\n\n1\n7\nzz\n"))
                    .contains(" 400 ");
            assertThat(
                            server.converse(
                                    "POST /pjs/encode HTTP/1.1\nHost: test\nExpect: 100-continue\nContent-Length: 99999999\n\n"))
                    .startsWith("HTTP/1.1 413");
        }
    }

    @Test
    void connectionsHaveALimitBeyondWhichOnlyHealthChecksAreAnswered() throws Exception {
        String upload = "POST /pjs/encode HTTP/1.1\nHost: test\nExpect: 100-continue\nContent-Length: 60000\n\n";
        try (TestServer server = new TestServer("max_connections=2");
                Socket first = server.raw(upload)) {
            assertThat(new String(first.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 100");
            try (Socket second = server.raw(upload)) {
                assertThat(new String(second.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 100");
                assertThat(server.converse("GET /pjs/docs HTTP/1.1\nHost: localhost\n\n"))
                        .startsWith("HTTP/1.1 503")
                        .contains("the limit is 2 (max_connections)");
                List<Socket> silent = new ArrayList<>();
                for (int i = 0; i < 100; i++) {
                    silent.add(server.raw(""));
                }
                assertThat(server.converse("GET /pjs/health/live HTTP/1.1\nHost: localhost\n\n"))
                        .startsWith("HTTP/1.1 200");
                assertThat(silent.get(0).getInputStream().read()).isEqualTo(-1);
                for (Socket socket : silent) {
                    socket.close();
                }
            }
        }
    }

    @Test
    void shutdownLetsRunningStreamsFinishAndSendsIdleSocketsAway() throws Exception {
        Map<String, ScriptedSource> sources =
                Map.of("1", new ScriptedSource(SMALL).holdAfter(1), "2", new ScriptedSource(SMALL).holdAfter(1));
        try (TestServer server = new TestServer((name, options) -> sources.get(name), settingsOf("shutdown_grace=1h"));
                Connection http1 =
                        HttpConnection.open(TestServer.HTTP_1, server.url("/test/1"), Map.of(), Format.NDJSON);
                TestSocket idle = new TestSocket(server.url("/ws"))) {
            var http2 = Programs.start("curl", "-sSN", "--http2-prior-knowledge", server.url("/test/2"))
                    .inputReader(UTF_8);
            List<String> frames = Streams.lines(SMALL);
            assertThat(List.of(http1.read(), http2.readLine())).containsOnly(frames.get(0));

            CompletableFuture<Void> stopped = CompletableFuture.runAsync(server::stopListening);
            assertThat(idle.read()).contains("\"code\":\"unavailable\"");
            assertThat(idle.read()).startsWith("closed 1001");
            assertThatThrownBy(() -> server.raw("")).isInstanceOf(IOException.class);
            assertThat(stopped).isNotDone();
            sources.values().forEach(ScriptedSource::release);

            assertThat(List.of(http1.read(), http1.read())).isEqualTo(frames.subList(1, 3));
            assertThat(http2.lines()).isEqualTo(frames.subList(1, 3));
            stopped.join();
        }
    }

    @Test
    void speaksHttp2InTheClearAndOverTls(@TempDir Path folder) throws Exception {
        String key = folder.resolve("key.pem").toString();
        String certificate = folder.resolve("certificate.pem").toString();
        Programs.selfSign(Path.of(key), Path.of(certificate));
        String body = Streams.array(400, i -> i);
        String frames = String.join("\n", Streams.lines(auto(body))) + "\n";

        try (TestServer clear = new TestServer();
                TestServer tls = new TestServer("tls.key=" + key, "tls.certificate=" + certificate)) {
            assertThat(Programs.run("curl", "-sS", "--http2", "-w", "%{http_version}", clear.url("/pjs/health")))
                    .endsWith("}\n2");
            assertThat(Programs.run(
                            "curl",
                            "-sS",
                            "--http2-prior-knowledge",
                            "-w",
                            "%{http_version}",
                            "-d",
                            body,
                            clear.url("/pjs/encode")))
                    .isEqualTo(frames + "2");
            for (String version : List.of("1.1", "2")) {
                assertThat(Programs.run(
                                "curl",
                                "-sS",
                                "--cacert",
                                certificate,
                                "--http" + version,
                                "-w",
                                "%{http_version}",
                                "-d",
                                body,
                                tls.url("/pjs/encode")))
                        .isEqualTo(frames + version);
            }
        }
        assertThatThrownBy(() -> new TestServer("tls.key=" + certificate, "tls.certificate=" + certificate))
                .hasMessageContaining("tls.key");
    }

    @Test
    void theDemosLinkChangesNoByte() throws Exception {
        try (TestServer server = new TestServer()) {
            String shop = server.get("/pjs/docs/shop.json").body();
            for (String version : List.of("--http1.1", "--http2-prior-knowledge")) {
                String paced = Programs.run(
                        "curl",
                        "-sS",
                        version,
                        "--compressed",
                        "-H",
                        "Accept-Encoding: gzip",
                        "-w",
                        "%header{content-encoding}",
                        server.url("/pjs/docs/shop.json?link_kbps=50000&link_latency_ms=5"));

                assertThat(paced.equals(shop + "gzip")).isTrue();
            }
        }
    }
}
