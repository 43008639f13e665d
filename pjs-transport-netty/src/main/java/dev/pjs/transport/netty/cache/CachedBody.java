package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A body as it goes on the wire, in segments that can be read while later ones are still being made. Thread-safe. */
public final class CachedBody {

    /**
     * Bytes that decode without the next segment. They lie outside the heap, so a reader's socket takes them without a copy.
     *
     * @param plainBytes how many they are when decoded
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

    /** A segment, or null if it has yet to come, in which case the callback will be run. */
    public synchronized @Nullable Segment segment(int index, Runnable wake) {
        if (index < segments.size()) {
            return segments.get(index);
        } else if (failure != null) {
            throw failure;
        }
        waiting.add(wake);
        return null;
    }

    /** Known once it is complete. */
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
