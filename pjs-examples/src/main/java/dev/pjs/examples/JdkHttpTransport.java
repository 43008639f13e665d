package dev.pjs.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.StreamProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A transport on a server that gives each request a thread: {@code GET /NAME} as NDJSON, Server-Sent Events or a JSON array.
 * A blocking write is all the back-pressure that it needs.
 */
public final class JdkHttpTransport implements AutoCloseable {
    private static final int MAX_READERS = 200;
    private static final int NO_BODY = -1;
    private static final int CHUNKED = 0;

    private final ExecutorService threads =
            new ThreadPoolExecutor(0, MAX_READERS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());
    private final StreamProvider provider;
    private final Settings settings;
    private final HttpServer server;

    /** Starts listening on the loopback address. */
    public JdkHttpTransport(StreamProvider provider, Settings settings) throws IOException {
        this.provider = provider;
        this.settings = settings;
        server = HttpServer.create(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), settings.get(Setting.PORT)), 0);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    /** The port that it listens on. */
    public int port() {
        return server.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try {
            respond(exchange);
        } catch (RuntimeException failure) {
            sendError(exchange, Problem.of(failure));
        }
        // Not after an IOException: the server then drops the connection, so the response does not look complete.
        exchange.close();
    }

    private void respond(HttpExchange exchange) throws IOException {
        if (!exchange.getRequestMethod().equals("GET")) {
            exchange.getResponseHeaders().set("Allow", "GET");
            throw new Problem(405, "method_not_allowed", "this server takes GET");
        }
        Query query = Query.parse(exchange.getRequestURI().getRawQuery());
        StreamOptions options =
                StreamOptions.of(query, exchange.getRequestHeaders().getFirst("Last-Event-ID"), settings);
        Format format = Format.negotiate(
                query.option("format").orElse(null),
                exchange.getRequestHeaders().getFirst("Accept"),
                Format.NDJSON);
        if (options.resumesFromEnd()) {
            exchange.sendResponseHeaders(204, NO_BODY);
            return;
        }
        Feed feed = Feed.of(provider.open(exchange.getRequestURI().getPath().substring(1), options));
        try {
            format.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(200, CHUNKED);
        } catch (IOException gone) {
            feed.close();
            throw gone;
        }
        Delivery.writeTo(exchange.getResponseBody(), feed, format.framing(), settings);
    }

    private static void sendError(HttpExchange exchange, Problem problem) throws IOException {
        byte[] body = problem.toJson().getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", Problem.MEDIA_TYPE);
        exchange.sendResponseHeaders(problem.status(), body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
