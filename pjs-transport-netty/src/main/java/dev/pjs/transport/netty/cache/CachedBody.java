package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A response body in its wire form. Its first segments can be read while later ones are being written. Thread-safe. */
public final class CachedBody {
    /** The estimated size of a segment's objects. */
    private static final int SEGMENT_OVERHEAD_BYTES = 256;

    /**
     * A part of the body that a client can decode without the next one. It is in direct memory, so sockets send it
     * without a copy.
     *
     * @param plainBytes its size before compression
     */
    public record Segment(ByteBuf bytes, int frames, int plainBytes, boolean last) {

        /** Releases the buffer, and keeps an unpooled copy: a pooled one would not return its memory on eviction. */
        static Segment copyOf(ByteBuf coded, int frames, int plainBytes, boolean last) {
            try {
                return new Segment(
                        Unpooled.directBuffer(coded.readableBytes()).writeBytes(coded), frames, plainBytes, last);
            } finally {
                coded.release();
            }
        }
    }

    /**
     * Where a frame begins. Only in an uncompressed body can that be inside a segment.
     *
     * @param plainOffset from the start of the uncompressed body
     * @param skippedFrames how many frames of its segment precede it
     * @param skippedBytes their size
     */
    record Position(int frame, long plainOffset, int segment, int skippedFrames, int skippedBytes) {
        Segment restOf(Segment whole) {
            ByteBuf rest = whole.bytes.slice(skippedBytes, whole.bytes.readableBytes() - skippedBytes);
            return new Segment(rest, whole.frames - skippedFrames, whole.plainBytes - skippedBytes, whole.last);
        }
    }

    private final List<Segment> segments = new ArrayList<>();
    private final List<Runnable> waiting = new ArrayList<>();
    private @Nullable Problem failure;
    private long size;
    private long plainBytes;
    private boolean complete;
    private long[] frameOffsets = {};
    private int[] checksums = {};

    public void add(Segment segment) {
        change(() -> {
            segments.add(segment);
            size += segment.bytes.readableBytes();
            plainBytes += segment.plainBytes;
            complete = segment.last;
        });
    }

    /**
     * Lets clients resume. Called before the last segment is added.
     *
     * @param offsets where each frame begins in the uncompressed body
     * @param checksumsBefore for each segment, the CRC-32 of the uncompressed bytes before it
     */
    synchronized void index(long[] offsets, int[] checksumsBefore) {
        frameOffsets = offsets;
        checksums = checksumsBefore;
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

    synchronized List<Segment> segments() {
        return List.copyOf(segments);
    }

    /** The frame after this one, or null if there is none or the body is not complete. */
    synchronized @Nullable Position frameAfter(int frame) {
        int next = frame + 1;
        if (!complete || next >= frameOffsets.length) {
            return null;
        }
        int index = 0;
        int first = 0;
        while (first + segments.get(index).frames <= next) {
            first += segments.get(index++).frames;
        }
        return new Position(
                next, frameOffsets[next], index, next - first, (int) (frameOffsets[next] - frameOffsets[first]));
    }

    /**
     * The first segment that begins at least so many uncompressed bytes after this frame does, or null if there is none
     * or the body is not complete.
     */
    synchronized @Nullable Position segmentAfter(int frame, int distance) {
        for (int index = 0, first = 0; complete && first < frameOffsets.length; first += segments.get(index++).frames) {
            if (first > frame && frameOffsets[first] - frameOffsets[frame] >= distance) {
                return new Position(first, frameOffsets[first], index, 0, 0);
            }
        }
        return null;
    }

    synchronized int checksumBefore(int segment) {
        return checksums[segment];
    }

    /** The size on the wire, or empty while the body is still being written. */
    public synchronized OptionalLong size() {
        return complete ? OptionalLong.of(size) : OptionalLong.empty();
    }

    synchronized long plainBytes() {
        return plainBytes;
    }

    /** About how many bytes of memory it holds. */
    synchronized long footprint() {
        return size + (long) SEGMENT_OVERHEAD_BYTES * segments.size() + (long) Long.BYTES * frameOffsets.length;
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
