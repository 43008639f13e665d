package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A response body in its wire form. Its first segments can be read while later ones are being written. Thread-safe. */
public final class CachedBody {

    /**
     * A part of the body that a client can decode without the next one. It is in direct memory, so sockets send it
     * without a copy.
     *
     * @param plainBytes its size before compression
     */
    public record Segment(ByteBuf bytes, int frames, int plainBytes, boolean last) {}

    private final List<Segment> segments = new ArrayList<>();
    private final List<Runnable> waiting = new ArrayList<>();
    private @Nullable Problem failure;
    private long size;
    private boolean complete;

    public void add(Segment segment) {
        change(() -> {
            segments.add(segment);
            size += segment.bytes.readableBytes();
            complete = segment.last;
        });
    }

    void fail(Problem problem) {
        change(() -> failure = problem);
    }

    /** The segment at an index, or null if it is not written yet, in which case {@code wake} runs when that changes. */
    public synchronized @Nullable Segment segment(int index, Runnable wake) {
        if (index < segments.size()) {
            return segments.get(index);
        } else if (failure != null) {
            throw failure;
        }
        waiting.add(wake);
        return null;
    }

    /** The size on the wire, or empty while the body is still being written. */
    public synchronized OptionalLong size() {
        return complete ? OptionalLong.of(size) : OptionalLong.empty();
    }

    public synchronized void release() {
        segments.forEach(segment -> segment.bytes.release());
        segments.clear();
    }

    private void change(Runnable change) {
        List<Runnable> woken;
        synchronized (this) {
            change.run();
            woken = List.copyOf(waiting);
            waiting.clear();
        }
        woken.forEach(Runnable::run);
    }
}
