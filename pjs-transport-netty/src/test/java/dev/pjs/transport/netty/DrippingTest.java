package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A request that comes a byte at a time is understood if it keeps coming, and sent away if it only drips. */
@ExtendWith(NoLeaks.class)
class DrippingTest {
    private static final String SOCKET = """
            GET /ws HTTP/1.1
            Host: test
            Upgrade: websocket
            Connection: Upgrade
            Sec-WebSocket-Version: 13
            Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==

            """.replace("\n", "\r\n");
    private static final String HTTP_2 = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + http2(4, 0, 0, "");

    /** In HPACK: POST, http, and a literal path and authority. */
    private static final String POST = "\203\206\004\013/pjs/encode\001\001t";

    private static final String MESSAGE = "{\"type\":\"encode\",\"stream\":\"a\",\"data\":7}";
    private static final String STALLED = "the limit is 1000 ms (stall_timeout)";

    private static String http2(int type, int flags, int stream, String payload) {
        return "\0\0" + (char) payload.length() + (char) type + (char) flags + "\0\0\0" + (char) stream + payload;
    }

    /** A short WebSocket frame with a mask of zeros. */
    private static String fragment(int first, String payload) {
        return "" + (char) first + (char) (0x80 | payload.length()) + "\0\0\0\0" + payload;
    }

    private static void write(OutputStream out, String bytes) throws IOException {
        out.write(bytes.getBytes(ISO_8859_1));
    }

    /** What the server says until it has said this, or has closed. Meanwhile the drop is sent over and over. */
    private static String listen(Socket socket, String drop, String awaited) throws IOException {
        ByteArrayOutputStream heard = new ByteArrayOutputStream();
        socket.setSoTimeout(20);
        while (!heard.toString(ISO_8859_1).contains(awaited)) {
            try {
                try {
                    int next = socket.getInputStream().read();
                    if (next < 0) {
                        return heard.toString(ISO_8859_1) + "closed";
                    }
                    heard.write(next);
                } catch (SocketTimeoutException silent) {
                    write(socket.getOutputStream(), drop);
                }
            } catch (SocketException reset) {
                return heard.toString(ISO_8859_1) + "closed";
            }
        }
        return heard.toString(ISO_8859_1);
    }

    private static Socket open(TestServer server, String opening) throws IOException {
        Socket socket = server.raw("");
        socket.setTcpNoDelay(true);
        for (byte value : opening.getBytes(ISO_8859_1)) {
            socket.getOutputStream().write(value);
        }
        if (opening.equals(SOCKET)) {
            listen(socket, "", "\r\n\r\n");
        }
        return socket;
    }

    @Test
    void whatKeepsComingIsUnderstoodInEveryProtocol() throws IOException {
        try (TestServer server = new TestServer();
                Socket http1 = open(
                        server, "POST /pjs/encode HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n");
                Socket http2 = open(server, HTTP_2 + http2(1, 4, 1, POST));
                Socket socket = open(server, SOCKET)) {
            sendMany(http1, "", "1\r\n \r\n", "1\r\n7\r\n0\r\n\r\n");
            sendMany(http2, "", http2(0, 0, 1, " "), http2(0, 1, 1, "7"));
            sendMany(socket, fragment(0x01, MESSAGE), fragment(0, " "), fragment(0x80, " "));

            for (Socket each : List.of(http1, http2, socket)) {
                assertThat(listen(each, "", "\"complete\""))
                        .contains("\"data\":7")
                        .endsWith("\"complete\"");
            }
        }
    }

    private static void sendMany(Socket socket, String first, String piece, String last) throws IOException {
        OutputStream out = new BufferedOutputStream(socket.getOutputStream());
        write(out, first + piece.repeat(1500) + last);
        out.flush();
    }

    @Test
    void whatOnlyDripsIsSentAway() {
        record Drip(String opening, String beginning, String drop, String end) {}
        List<Drip> drips = List.of(
                new Drip("", "GET /pjs/health HTTP/1.1\r\nX: ", "x", "closed"),
                new Drip(
                        "",
                        "POST /pjs/encode HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\n",
                        " ",
                        STALLED),
                new Drip(HTTP_2, "\0\077\0\001\004\0\0\0\001", "x", "closed"),
                new Drip(HTTP_2, http2(1, 4, 1, POST), http2(0, 0, 1, " "), STALLED),
                new Drip(SOCKET, "\201\376\177\177\0\0\0\0", " ", STALLED),
                new Drip(SOCKET, fragment(0x01, " "), fragment(0, " ") + fragment(0x8A, ""), STALLED));
        var threads = Executors.newCachedThreadPool();
        try (TestServer server = new TestServer("stall_timeout=1s")) {
            List<CompletableFuture<String>> heard = drips.stream()
                    .map(drip -> CompletableFuture.supplyAsync(
                            () -> {
                                try (Socket socket = open(server, drip.opening)) {
                                    write(socket.getOutputStream(), drip.beginning);
                                    return listen(socket, drip.drop, STALLED);
                                } catch (IOException failure) {
                                    return failure.toString();
                                }
                            },
                            threads))
                    .toList();

            for (int i = 0; i < drips.size(); i++) {
                assertThat(heard.get(i).join()).as("drip %d", i).endsWith(drips.get(i).end);
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
