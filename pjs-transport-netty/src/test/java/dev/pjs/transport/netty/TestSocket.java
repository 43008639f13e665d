package dev.pjs.transport.netty;

import dev.pjs.application.kit.Connection;
import dev.pjs.frame.Frame;
import java.net.URI;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** The JDK's WebSocket client, reading only as far as the test does. A close reads as {@code closed CODE REASON}. */
final class TestSocket implements WebSocket.Listener, Connection {
    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    final WebSocket socket;

    TestSocket(String url, String... headers) {
        WebSocket.Builder builder = TestServer.HTTP_1.newWebSocketBuilder();
        for (int i = 0; i < headers.length; i += 2) {
            builder.header(headers[i], headers[i + 1]);
        }
        socket = builder.buildAsync(URI.create(url.replace("http:", "ws:")), this)
                .join();
    }

    /** Single quotes stand for double ones. */
    TestSocket send(String message) {
        socket.sendText(message.replace('\'', '"'), true).join();
        return this;
    }

    @Override
    public String read() throws InterruptedException {
        String message = messages.take();
        socket.request(1);
        return message;
    }

    /** Up to the next last frame. */
    List<String> readStream() throws InterruptedException {
        List<String> frames = new ArrayList<>();
        do {
            frames.add(read());
        } while (!Frame.parse(frames.get(frames.size() - 1)).isLast());
        return frames;
    }

    @Override
    public void cancel() {
        send("{'type':'cancel','stream':'a'}");
    }

    @Override
    public void close() {
        socket.abort();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            messages.add(partial.toString());
            partial.setLength(0);
        } else {
            from.request(1);
        }
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        messages.add("closed " + status + " " + reason);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        messages.add("closed " + error);
    }
}
