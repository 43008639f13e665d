package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** An API that sends the start of each body, in one of HTTP's three framings, and resets its connections when closed. */
final class BreakingUpstream implements AutoCloseable {
    private static final String START = "a,b\n".repeat(0x8000);
    private static final Map<String, String> RESPONSES = Map.of(
            "/api/chunked", "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n20000\r\n" + START + "\r\n",
            "/api/length", "HTTP/1.1 200 OK\r\nContent-Length: 999999\r\n\r\n" + START,
            "/api/close", "HTTP/1.0 200 OK\r\n\r\n" + START);
    static final List<String> PATHS = List.copyOf(RESPONSES.keySet());

    private final ServerSocket port = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Queue<Socket> connections = new ConcurrentLinkedQueue<>();

    BreakingUpstream() throws IOException {
        Thread thread = new Thread(this::serve, "breaking-upstream");
        thread.setDaemon(true);
        thread.start();
    }

    String url() {
        return "http://127.0.0.1:" + port.getLocalPort();
    }

    private void serve() {
        try {
            while (true) {
                Socket socket = port.accept();
                connections.add(socket);
                socket.setSoLinger(true, 0);
                String line = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1)).readLine();
                socket.getOutputStream()
                        .write(RESPONSES.get(line.split(" ", -1)[1]).getBytes(ISO_8859_1));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    @Override
    public void close() throws IOException {
        port.close();
        for (Socket socket : connections) {
            socket.close();
        }
    }
}
