package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.auto;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pjs.application.kit.ScriptedSource;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Plan;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A client that still sends while the server closes gets its whole response, and no TCP reset. */
@ExtendWith(NoLeaks.class)
class LingeringCloseTest {
    /** More than the sockets' buffers hold, so that its end is still unsent when the server closes. */
    private static final Plan DOCUMENT = auto('"' + "0123456789".repeat(30_000) + '"');

    private static final String LAST_REQUEST = "GET /test/any HTTP/1.1\nHost: test\nConnection: close\n\n";
    private static final String NEXT_REQUEST = "GET /pjs/health HTTP/1.1\r\nHost: test\r\n\r\n";
    private static final String LAST_CHUNK = "\r\n0\r\n\r\n";

    private static TestServer server(String... settings) {
        return new TestServer((name, options) -> FrameSource.of(DOCUMENT), settingsOf(settings));
    }

    @Test
    void http1RequestsBehindTheLastOneDoNotResetItsResponse() throws Exception {
        try (TestServer server = server();
                Socket socket = server.raw(LAST_REQUEST)) {
            assertThat(readToEndWhileSending(socket, NEXT_REQUEST))
                    .contains("\"complete\"")
                    .endsWith(LAST_CHUNK);
            assertNotReset(socket);
        }
    }

    @Test
    void tlsRecordsDoNotResetAResponse(@TempDir Path folder) throws Exception {
        Path key = folder.resolve("key.pem");
        Path certificate = folder.resolve("certificate.pem");
        Programs.selfSign(key, certificate);
        JdkSslContext client = (JdkSslContext) SslContextBuilder.forClient()
                .sslProvider(SslProvider.JDK)
                .trustManager(certificate.toFile())
                .build();

        try (TestServer server = server("tls.key=" + key, "tls.certificate=" + certificate);
                Socket socket = server.raw("");
                Socket tls = client.context().getSocketFactory().createSocket(socket, "test", 0, false)) {
            write(tls, LAST_REQUEST.replace("\n", "\r\n"));

            assertThat(readToEndWhileSending(tls, NEXT_REQUEST))
                    .contains("\"complete\"")
                    .endsWith(LAST_CHUNK);
            assertNotReset(socket);
        }
    }

    @Test
    void http2WindowUpdatesDoNotResetAResponseThatEndsDuringShutdown() throws Exception {
        ScriptedSource source = new ScriptedSource(DOCUMENT).holdAfter(1);
        try (TestServer server = new TestServer((name, options) -> source, settingsOf("shutdown_grace=1h"));
                Socket socket = server.raw("PRI * HTTP/2.0\n\nSM\n\n")) {
            String settings = http2Frame(4, 0, 0, "\0\4\1\0\0\0"); // a window of 16 MiB for each stream
            String request = http2Frame(1, 5, 1, "\202\206\4\7/test/1\1\1x"); // in HPACK: GET, http, path, authority
            String windowUpdate = http2Frame(8, 0, 0, "\0\1\0\0");
            write(socket, settings + windowUpdate.repeat(10) + request);
            readUntil(socket, "skeleton");

            CompletableFuture<Void> stopped = CompletableFuture.runAsync(server::stopListening);
            readUntil(socket, http2Frame(7, 0, 0, "\0\0\0\1\0\0\0\0").substring(0, 9)); // the head of a GOAWAY
            source.release();

            assertThat(readToEndWhileSending(socket, windowUpdate)).contains("\"complete\"");
            assertNotReset(socket);
            stopped.join(); // although the client keeps its side open
        }
    }

    @Test
    void webSocketMessagesDoNotResetACloseFrame() throws Exception {
        try (TestServer server = server("max_body_bytes=1KB");
                Socket socket = server.raw("""
                        GET /ws HTTP/1.1
                        Host: test
                        Upgrade: websocket
                        Connection: Upgrade
                        Sec-WebSocket-Version: 13
                        Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==

                        """)) {
            readUntil(socket, "\r\n\r\n");
            write(socket, "\201\376\177\177\0\0\0\0"); // the head of a text message of 32 KB

            assertThat(readToEndWhileSending(socket, "the message goes on")).endsWith("(max_body_bytes)");
            assertNotReset(socket);
        }
    }

    @Test
    void theConnectionEndsWhenTheClientCloses() throws Exception {
        try (TestServer server = server("stall_timeout=1h")) {
            assertThat(server.converse(LAST_REQUEST)).endsWith(LAST_CHUNK);

            server.awaitMetric("pjs_open_connections", 0);
        }
    }

    @Test
    void aClientThatNeverStopsSendingIsCutOffAfterTheStallTimeout() throws Exception {
        try (TestServer server = server("stall_timeout=1s");
                Socket socket = server.raw("GET /pjs/health HTTP/1.0\n\n")) {
            assertThat(readToEndWhileSending(socket, "")).contains("healthy");

            assertThatIOException().isThrownBy(() -> {
                while (true) {
                    write(socket, NEXT_REQUEST);
                    Thread.sleep(10);
                }
            });
        }
    }

    /** The first write to a closed socket brings the reset, and the next one fails. */
    private static void assertNotReset(Socket socket) throws IOException {
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
        for (int i = 0; i < 10; i++) {
            write(socket, "late input");
        }
    }

    private static String readToEndWhileSending(Socket socket, String afterEachRead) throws IOException {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        byte[] buffer = new byte[4096];
        for (int count; (count = socket.getInputStream().read(buffer)) >= 0; ) {
            received.write(buffer, 0, count);
            write(socket, afterEachRead);
        }
        return received.toString(ISO_8859_1);
    }

    private static void readUntil(Socket socket, String text) throws IOException {
        StringBuilder received = new StringBuilder();
        while (received.indexOf(text) < 0) {
            int next = socket.getInputStream().read();
            assertThat(next).as("the byte after %s", received).isNotNegative();
            received.append((char) next);
        }
    }

    private static void write(Socket socket, String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    }

    private static String http2Frame(int type, int flags, int stream, String payload) {
        return "\0\0" + (char) payload.length() + (char) type + (char) flags + "\0\0\0" + (char) stream + payload;
    }
}
