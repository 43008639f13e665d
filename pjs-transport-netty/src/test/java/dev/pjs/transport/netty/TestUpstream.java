package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import javax.net.ServerSocketFactory;

/** An API on a loopback socket that says exactly what a test tells it to, right or wrong. */
final class TestUpstream implements AutoCloseable {
    interface Handler {
        void handle(Call call) throws Exception;
    }

    /** One request. Its body is read only if the handler does so. */
    static final class Call {
        final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        final Socket socket;
        final InputStream in;
        final String line;

        Call(Socket socket, InputStream in) throws IOException {
            this.socket = socket;
            this.in = in;
            this.line = readLine(in).replace(" HTTP/1.1", "");
            for (String field = readLine(in); !field.isEmpty(); field = readLine(in)) {
                String[] parts = field.split(":", 2);
                headers.merge(parts[0], parts[1].strip(), (first, second) -> first + ", " + second);
            }
        }

        byte[] body() throws IOException {
            if (!headers.containsKey("Transfer-Encoding")) {
                return in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "0")));
            }
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            for (int size = 1; size > 0; readLine(in)) {
                size = Integer.parseInt(readLine(in), 16);
                all.write(in.readNBytes(size));
            }
            return all.toByteArray();
        }

        /** A bar stands for a line break. */
        void say(String text) throws IOException {
            socket.getOutputStream().write(text.replace("|", "\r\n").getBytes(UTF_8));
        }

        void answer(String statusAndHeaders, byte[] body) throws IOException {
            say("HTTP/1.1 " + statusAndHeaders + "|Content-Length: " + body.length + "||");
            socket.getOutputStream().write(body, 0, line.startsWith("HEAD") ? 0 : body.length);
        }

        void answer(String statusAndHeaders, String body) throws IOException {
            answer(statusAndHeaders, body.getBytes(UTF_8));
        }

        void chunk(byte[] bytes) throws IOException {
            OutputStream out = socket.getOutputStream();
            say(Integer.toHexString(bytes.length) + "|");
            out.write(bytes);
            say("|");
        }

        /** Returns when the proxy has closed the connection. */
        void awaitHangUp() {
            try {
                in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException reset) {
                return;
            }
        }
    }

    static final String JSON = "200 OK|Content-Type: application/json";

    final BlockingQueue<Call> calls = new LinkedBlockingQueue<>();
    final List<Socket> connections = new CopyOnWriteArrayList<>();
    volatile Handler handler = call -> call.answer("200 OK", call.body());

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket port;

    TestUpstream() {
        this(ServerSocketFactory.getDefault());
    }

    TestUpstream(ServerSocketFactory sockets) {
        try {
            port = sockets.createServerSocket(0, 200, InetAddress.getLoopbackAddress());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        threads.execute(this::accept);
    }

    String url() {
        return "http://127.0.0.1:" + port.getLocalPort();
    }

    /** A server in front of this one. */
    TestServer proxy(String... settings) {
        String[] all = new String[settings.length + 1];
        all[0] = "upstream.url=" + url();
        System.arraycopy(settings, 0, all, 1, settings.length);
        return new TestServer(all);
    }

    @Override
    public void close() throws IOException {
        port.close();
        threads.shutdownNow();
        for (Socket connection : connections) {
            connection.close();
        }
    }

    static String readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.write(next);
        }
        return line.toString(ISO_8859_1).stripTrailing();
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = port.accept();
                socket.setTcpNoDelay(true);
                connections.add(socket);
                threads.execute(() -> serve(socket));
            }
        } catch (IOException | RuntimeException closed) {
            return;
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            InputStream in = new BufferedInputStream(socket.getInputStream());
            while (true) {
                Call call = new Call(socket, in);
                calls.add(call);
                handler.handle(call);
            }
        } catch (Exception hungUp) {
            return;
        }
    }
}
