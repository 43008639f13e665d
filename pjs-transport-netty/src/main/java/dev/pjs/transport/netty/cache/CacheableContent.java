package dev.pjs.transport.netty.cache;

import dev.pjs.application.transport.Framing;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Iterator;

/**
 * The source of a response body that is the same for every client, and so can be cached: a document, or the frames of a
 * plan. It is consumed once, by one thread at a time.
 */
public abstract class CacheableContent {
    /** The cache key. Contents with equal keys produce the same bytes. */
    private final Object key;

    /** An estimated upper bound of the uncompressed size, in bytes. */
    private final long size;

    private CacheableContent(Object key, long size) {
        this.key = key;
        this.size = size;
    }

    Object key() {
        return key;
    }

    public long size() {
        return size;
    }

    abstract boolean isExhausted();

    /** Writes roughly {@code targetBytes} more bytes, and returns the number of frames written. */
    abstract int writeNext(ByteBuf into, int targetBytes);

    public static CacheableContent of(Object key, Document document) {
        ByteBuffer rest = document.bytes();
        return new CacheableContent(key, rest.remaining()) {
            @Override
            boolean isExhausted() {
                return !rest.hasRemaining();
            }

            @Override
            int writeNext(ByteBuf into, int targetBytes) {
                int count = Math.min(targetBytes, rest.remaining());
                into.writeBytes(rest.slice(rest.position(), count));
                rest.position(rest.position() + count);
                return 0;
            }
        };
    }

    public static CacheableContent of(Object key, Plan plan, Framing framing) {
        Iterator<Frame> frames = plan.iterator();
        return new CacheableContent(key, plan.document().size() + plan.footprint()) {
            private Frame next = frames.next();
            private boolean exhausted;

            @Override
            boolean isExhausted() {
                return exhausted;
            }

            @Override
            int writeNext(ByteBuf into, int targetBytes) {
                for (int count = 1; ; count++) {
                    Frame frame = next;
                    into.writeBytes(framing.enclose(frame, plan));
                    exhausted = !frames.hasNext();
                    next = exhausted ? frame : frames.next();
                    // End the segment after the urgent frames, so that they are sent without waiting for the rest to be
                    // compressed.
                    boolean endsFirstScreen = frame.seq() > 0 && isUrgent(frame) && !isUrgent(next);
                    if (exhausted || endsFirstScreen || into.readableBytes() >= targetBytes) {
                        return count;
                    }
                }
            }
        };
    }

    private static boolean isUrgent(Frame frame) {
        return frame.priority().isAtLeast(Priority.HIGH);
    }
}
