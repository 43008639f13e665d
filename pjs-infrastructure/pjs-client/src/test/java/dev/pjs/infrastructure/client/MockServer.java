package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Gives its answers in turn, the last of them again and again, and notes the requests. */
final class MockServer implements AutoCloseable {
    static final String NDJSON = "application/pjs+ndjson";
    static final PjsClient CLIENT = fastRetries().build();

    interface Responder {
        void give(HttpExchange exchange) throws IOException, InterruptedException;
    }

    record ReceivedRequest(String method, String query, Headers headers, String body) {}

    final List<ReceivedRequest> requests = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    MockServer(Responder... answers) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        server.createContext("/", exchange -> {
            requests.add(new ReceivedRequest(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().getRawQuery(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            try {
                answers[Math.min(requests.size(), answers.length) - 1].give(exchange);
            } catch (InterruptedException stopped) {
                throw new IOException(stopped);
            }
            exchange.close();
        });
        server.setExecutor(threads);
        server.start();
    }

    static PjsClient.Builder fastRetries() {
        return PjsClient.builder().retryDelay(Duration.ofMillis(1));
    }

    static Responder frames(List<String> lines) {
        return exchange -> send(begin(exchange, NDJSON), lines);
    }

    static Responder text(int status, String type, String body) {
        return exchange -> {
            exchange.getResponseHeaders().add("Content-Type", type);
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        };
    }

    /** The connection drops. */
    static Responder broken() {
        return exchange -> {
            throw new IOException("dropped on purpose");
        };
    }

    static OutputStream begin(HttpExchange exchange, String type) throws IOException {
        exchange.getResponseHeaders().add("Content-Type", type);
        exchange.sendResponseHeaders(200, 0);
        return exchange.getResponseBody();
    }

    static void send(OutputStream out, List<String> lines) throws IOException {
        for (String line : lines) {
            out.write((line + '\n').getBytes(UTF_8));
        }
        out.flush();
    }

    static PjsException failureOf(CompletableFuture<?> future, PjsException.Kind kind) {
        Throwable thrown = catchThrowable(future::join);
        assertThat(thrown).hasCauseInstanceOf(PjsException.class);
        PjsException failure = (PjsException) thrown.getCause();
        assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
        return failure;
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/doc");
    }

    PjsRequest.Builder request() {
        return PjsRequest.builder(url());
    }

    LiveDocument load() {
        return CLIENT.load(url());
    }

    List<String> queries() {
        return requests.stream().map(ReceivedRequest::query).toList();
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
