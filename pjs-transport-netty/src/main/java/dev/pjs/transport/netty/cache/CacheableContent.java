package dev.pjs.transport.netty.cache;

import dev.pjs.application.transport.Framing;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Iterator;

/** A body that is the same for all its readers, and so can be recorded. It is read once, by one thread at a time. */
public abstract class CacheableContent {
    /** Equal for scripts that give the same bytes. */
    private final Object key;

    /** About how long the body is at most. */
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

    /** Writes about so many more bytes, and returns how many frames they are. */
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
                    // The first screen does not wait for what follows it to be compressed, or decoded.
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
