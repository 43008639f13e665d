package dev.pjs.transport.netty;

import dev.pjs.application.transport.Framing;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.Iterator;

/** A body that is the same for all its readers, and so can be recorded. It is read once, by one thread at a time. */
abstract class Script {
    /** Equal for scripts that give the same bytes. */
    final Object key;

    /** About how long the body is at most. */
    final long size;

    private Script(Object key, long size) {
        this.key = key;
        this.size = size;
    }

    abstract boolean isOver();

    /** Writes about so many more bytes, and returns how many frames they are. */
    abstract int writeNext(ByteBuf into, int wanted);

    static Script of(Object key, Document document) {
        ByteBuffer rest = document.bytes();
        return new Script(key, rest.remaining()) {
            @Override
            boolean isOver() {
                return !rest.hasRemaining();
            }

            @Override
            int writeNext(ByteBuf into, int wanted) {
                int count = Math.min(wanted, rest.remaining());
                into.writeBytes(rest.slice(rest.position(), count));
                rest.position(rest.position() + count);
                return 0;
            }
        };
    }

    static Script of(Object key, Plan plan, Framing framing) {
        Iterator<Frame> frames = plan.iterator();
        return new Script(key, plan.document().size() + plan.footprint()) {
            private Frame next = frames.next();
            private boolean over;

            @Override
            boolean isOver() {
                return over;
            }

            @Override
            int writeNext(ByteBuf into, int wanted) {
                for (int count = 1; ; count++) {
                    Frame frame = next;
                    into.writeBytes(framing.enclose(frame, plan));
                    over = !frames.hasNext();
                    next = over ? frame : frames.next();
                    // The first screen does not wait for what follows it to be compressed, or decoded.
                    boolean endsFirstScreen = frame.seq() > 0 && isUrgent(frame) && !isUrgent(next);
                    if (over || endsFirstScreen || into.readableBytes() >= wanted) {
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
