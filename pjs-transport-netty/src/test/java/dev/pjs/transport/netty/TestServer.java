package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Provider;
import dev.pjs.application.document.DocumentService;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.testing.TestClock;
import dev.pjs.transport.netty.connection.HttpListener;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import dev.pjs.transport.netty.http.Router;
import dev.pjs.transport.netty.server.PjsServer;
import dev.pjs.transport.netty.upload.UploadBudget;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** The real server on a free port, with a clock that stands still, and the JDK's client for it. */
final class TestServer implements AutoCloseable {
    static final HttpClient HTTP_1 =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final HttpClient HTTP_2 = HttpClient.newHttpClient();

    final TestClock clock = new TestClock();
    final PjsServer server;
    private final Settings settings;
    private final NettyTransport transport;
    private final Injector injector;
    private final HttpListener scripted;

    /** Settings are given as {@code name=value}. */
    TestServer(String... settings) {
        this(null, settingsOf(settings));
    }

    TestServer(Routes routes, String... settings) {
        this(null, settingsOf(settings), binder -> binder.bind(Routes.class).toInstance(routes));
    }

    /** With a provider, {@code /test/NAME} and WebSocket subscriptions stream what it opens. */
    TestServer(StreamProvider provider, Settings settings, Module... overrides) {
        this.settings = settings;
        AtomicReference<Provider<Injector>> injectors = new AtomicReference<>();
        try {
            server = PjsServer.start(settings, binder -> {
                List.of(overrides).forEach(binder::install);
                binder.bind(Clock.class).toInstance(clock);
                injectors.set(binder.getProvider(Injector.class));
            });
            injector = injectors.get().get();
            transport = injector.getInstance(NettyTransport.class);
            scripted = provider == null ? null : listen(provider);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Settings settingsOf(String... pairs) {
        Settings settings = Settings.DEFAULTS.with(Setting.PORT, "0").with(Setting.SHUTDOWN_GRACE, "50ms");
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            settings = settings.with(
                    Setting.all().stream()
                            .filter(s -> s.name().equals(parts[0]))
                            .findFirst()
                            .orElseThrow(),
                    parts[1]);
        }
        return settings;
    }

    private HttpListener listen(StreamProvider provider) throws IOException {
        List<Route> routes = new ArrayList<>(router().routes());
        routes.add(Route.of(
                "GET",
                "/test/{path}",
                request -> Response.frames(
                        Feed.of(provider.open(request.variables().get(0), request.options(settings))),
                        request.format(Format.NDJSON))));
        return transport.listen(new Router(routes), provider);
    }

    /** Another port, with only these routes. */
    HttpListener listen(Route... routes) throws IOException {
        return transport.listen(new Router(List.of(routes)), injector.getInstance(DocumentService.class));
    }

    Settings settings() {
        return settings;
    }

    Router router() {
        return transport.router();
    }

    UploadBudget uploads() {
        return transport.uploads();
    }

    ResourceGuard guard() {
        return injector.getInstance(ResourceGuard.class);
    }

    URI uri() {
        return scripted == null ? server.uri() : scripted.uri();
    }

    String url(String target) {
        return uri() + target;
    }

    HttpRequest.Builder request(String target, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url(target)));
        return headers.length == 0 ? request : request.headers(headers);
    }

    HttpResponse<String> send(String method, String target, String body, String... headers)
            throws IOException, InterruptedException {
        return HTTP_1.send(
                request(target, headers)
                        .method(method, body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(body))
                        .build(),
                BodyHandlers.ofString());
    }

    HttpResponse<String> get(String target, String... headers) throws IOException, InterruptedException {
        return send("GET", target, null, headers);
    }

    HttpResponse<String> post(String target, String body, String... headers) throws IOException, InterruptedException {
        return send("POST", target, body, headers);
    }

    InputStream open(String target, String... headers) throws IOException, InterruptedException {
        return HTTP_1.send(request(target, headers).build(), BodyHandlers.ofInputStream())
                .body();
    }

    /** A socket with a small receive buffer, to which this text has been written. */
    Socket raw(String text) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(16 << 10);
        socket.setSoTimeout(60_000);
        socket.connect(new InetSocketAddress(uri().getHost(), uri().getPort()));
        socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(UTF_8));
        return socket;
    }

    /** All that the server says to this text before it closes. */
    String converse(String text) throws IOException {
        try (Socket socket = raw(text)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    double metric(String name) {
        return injector.getInstance(ServerMetrics.class)
                .scrape()
                .lines()
                .filter(line -> line.startsWith(name + ' '))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElseThrow();
    }

    /** A gauge has no latch. The test's own timeout ends a wait in vain. */
    void awaitMetric(String name, double value) throws InterruptedException {
        while (metric(name) != value) {
            Thread.sleep(5);
        }
    }

    static JsonNode json(HttpResponse<String> response) throws IOException {
        return new ObjectMapper().readTree(response.body());
    }

    static void assertProblem(HttpResponse<String> response, int status, String code, String detail)
            throws IOException {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/problem+json");
        assertThat(json(response).get("status").asInt()).isEqualTo(status);
        assertThat(json(response).get("code").asText()).isEqualTo(code);
        assertThat(json(response).get("detail").asText()).contains(detail);
    }

    void stopListening() {
        if (scripted != null) {
            scripted.close();
        }
    }

    @Override
    public void close() {
        stopListening();
        server.close();
    }
}
