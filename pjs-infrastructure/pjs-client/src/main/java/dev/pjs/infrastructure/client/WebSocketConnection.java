package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** An attempt over a WebSocket of its own. Each message becomes a line, so the frames are read as NDJSON is. */
final class WebSocketConnection implements Connection, WebSocket.Listener {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    private final ClientSettings settings;
    private final PjsRequest request;
    private final ResponseInputStream input;
    private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();

    WebSocketConnection(ClientSettings settings, PjsRequest request) {
        this.settings = settings;
        this.request = request;
        this.input = new ResponseInputStream(settings.idleTimeout(), this::probe);
    }

    @Override
    public FrameSource open(Map<String, String> options) throws IOException {
        // Cancelling does not stop the JDK's handshake, so that has a timeout too, which must not fire first.
        WebSocket.Builder builder = settings.http()
                .newWebSocketBuilder()
                .connectTimeout(settings.idleTimeout().plus(CLOSE_TIMEOUT));
        request.currentHeaders().forEach(header -> builder.header(header.getKey(), header.getValue()));
        try {
            input.await(input.await(builder.buildAsync(request.url, this)).sendText(message(options), true));
        } catch (WebSocketHandshakeException rejected) {
            HttpResponse<?> response = rejected.getResponse();
            throw ErrorResponses.of(
                            response.statusCode(),
                            response.headers(),
                            Objects.toString(response.body(), "").getBytes(UTF_8))
                    .withContext("no WebSocket");
        }
        return FrameSource.ofLines(input, settings.limits());
    }

    @Override
    public void finish() throws IOException {
        var unused = input.await(socket).sendClose(WebSocket.NORMAL_CLOSURE, "");
        input.awaitEnd(CLOSE_TIMEOUT);
    }

    @Override
    public void close() {
        var unused = socket.thenAccept(WebSocket::abort);
    }

    /**
     * Detects a lost connection. The JDK does not report one that ends without a close message just after a delivery,
     * but writing to it fails. A pong is used because it gets no reply, which would reset the idle timeout.
     */
    private void probe() {
        var unused = socket.thenCompose(open -> open.sendPong(ByteBuffer.allocate(0)))
                .exceptionally(failure -> {
                    if (failure.getCause() instanceof IOException broken) {
                        input.end(broken);
                    }
                    return null;
                });
    }

    private String message(Map<String, String> options) {
        StringJoiner chosen = new StringJoiner(",", "{", "}");
        options.forEach((name, value) -> chosen.add(member(name, value)));
        chosen.add("\"rules\":" + request.rules.stream().map(JsonString::new).toList());
        StringJoiner message = new StringJoiner(",", "{", "}")
                .add(member("type", request.body == null ? "subscribe" : "encode"))
                .add(member("stream", "a"))
                .add("\"options\":" + chosen);
        request.subscription.forEach((name, value) -> message.add(member(name, value)));
        return (request.body == null ? message : message.add("\"data\":" + request.body)).toString();
    }

    private static String member(String name, String value) {
        return new JsonString(name) + ":" + new JsonString(value);
    }

    @Override
    public void onOpen(WebSocket opened) {
        socket.complete(opened);
        input.pullWith(() -> opened.request(1));
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        return deliver(ByteBuffer.wrap((part + (last ? "\n" : "")).getBytes(UTF_8)));
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
        input.end(new PjsException(Kind.PROTOCOL, "expected text messages, found a binary one"));
        return null;
    }

    /** The JDK sends the pong. This only resets the idle timeout. */
    @Override
    public @Nullable CompletionStage<?> onPing(WebSocket from, ByteBuffer message) {
        return deliver();
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer message) {
        return deliver();
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        input.end(null);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable failure) {
        input.end(failure);
    }

    private @Nullable CompletionStage<?> deliver(ByteBuffer... buffers) {
        input.deliver(List.of(buffers));
        return null;
    }
}
