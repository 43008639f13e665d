package dev.pjs.application.transport;

import dev.pjs.frame.Frame;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes frames to a link in one framing. */
final class FrameOutput {
    /**
     * One buffer per thread is enough for all readers, because {@link Link#write} copies the bytes before it returns.
     */
    private static final ThreadLocal<byte[]> BUFFER = ThreadLocal.withInitial(() -> new byte[20 << 10]);

    private final Link link;
    private final Framing framing;
    private final @Nullable FeedPosition position;
    private boolean begun;
    private boolean empty = true;

    FrameOutput(Link link, Framing framing, @Nullable FeedPosition position) {
        this.link = link;
        this.framing = framing;
        this.position = position;
    }

    /** Gives an {@code EventSource} an id before any frame, in case it loses the connection first. Does so only once. */
    void begin() {
        if (!begun && position != null && framing == Framing.SSE) {
            write("id: " + position.prefix() + ":end\n\n");
            link.flush();
        }
        begun = true;
    }

    boolean isEmpty() {
        return empty;
    }

    /** Returns how many bytes it wrote. */
    int write(Frame frame, ActiveStream stream) {
        String id = stream.id;
        if (position != null) {
            position.advance(stream.name, id, frame);
            id = position.prefix() + id;
        }
        byte[] before = bytes(framing.before(frame, id, empty, stream.ending));
        byte[] after = bytes(stream.tail + framing.after());
        int length = before.length + frame.size() - 1 + after.length;
        byte[] buffer = length <= BUFFER.get().length ? BUFFER.get() : new byte[length];
        System.arraycopy(before, 0, buffer, 0, before.length);
        frame.copyTo(buffer, before.length);
        System.arraycopy(after, 0, buffer, length - after.length, after.length);
        empty = false;
        link.write(buffer, length);
        return length;
    }

    void heartbeat() {
        if (write(framing.heartbeat())) {
            link.flush();
        }
    }

    void end() {
        write(framing.end(empty));
        link.end();
    }

    private boolean write(String ascii) {
        if (!ascii.isEmpty()) {
            link.write(bytes(ascii), ascii.length());
        }
        return !ascii.isEmpty();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
