package dev.pjs.transport.netty.cache;

import dev.pjs.application.transport.Framing;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.compression.ContentCoding;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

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

    /** Writes roughly {@code targetBytes} more bytes. The callback gets the index in the buffer of each frame. */
    abstract void writeNext(ByteBuf into, int targetBytes, IntConsumer onFrame);

    /** Whether it is of frames, after any of which a client may resume. */
    boolean isResumable() {
        return false;
    }

    /** Whether the client resumes, and so wants only the end of the content. */
    public boolean isResumed() {
        return false;
    }

    /** How a client who resumes joins the cached body, or null if it cannot. */
    @Nullable
    ResumedBeginning beginningFor(CachedBody body, ContentCoding coding) {
        return null;
    }

    public static CacheableContent of(Object key, Document document) {
        ByteBuffer rest = document.bytes();
        return new CacheableContent(key, rest.remaining()) {
            @Override
            boolean isExhausted() {
                return !rest.hasRemaining();
            }

            @Override
            void writeNext(ByteBuf into, int targetBytes, IntConsumer onFrame) {
                int count = Math.min(targetBytes, rest.remaining());
                into.writeBytes(rest.slice(rest.position(), count));
                rest.position(rest.position() + count);
            }
        };
    }

    /**
     * The frames of a plan. If that resumes, the content is still the whole stream, and the key must not depend on the
     * point of resuming.
     */
    public static CacheableContent of(Object key, Plan wanted, Framing framing) {
        Plan plan = wanted.fromStart();
        Iterator<Frame> frames = plan.iterator();
        return new CacheableContent(key, plan.document().size() + plan.footprint()) {
            private Frame next = frames.next();
            private boolean exhausted;

            @Override
            boolean isExhausted() {
                return exhausted;
            }

            @Override
            void writeNext(ByteBuf into, int targetBytes, IntConsumer onFrame) {
                Frame frame;
                do {
                    frame = next;
                    onFrame.accept(into.writerIndex());
                    into.writeBytes(framing.enclose(frame, plan));
                    exhausted = !frames.hasNext();
                    next = exhausted ? frame : frames.next();
                } while (!exhausted && into.readableBytes() < targetBytes && !priorityDrops(frame, next));
            }

            @Override
            boolean isResumable() {
                return true;
            }

            @Override
            public boolean isResumed() {
                return wanted.firstSeq() > 0;
            }

            @Override
            @Nullable
            ResumedBeginning beginningFor(CachedBody body, ContentCoding coding) {
                return ResumedBeginning.of(wanted, framing, body, coding);
            }
        };
    }

    /**
     * A segment ends here, so that a client can decode the more urgent frames without a block of the others. The skeleton
     * travels with the first patch, and {@code complete} with the last.
     */
    private static boolean priorityDrops(Frame frame, Frame next) {
        return frame.seq() > 0 && !next.isLast() && !next.priority().isAtLeast(frame.priority());
    }
}
