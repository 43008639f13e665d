package dev.pjs.frame;

import dev.pjs.document.JsonPointer;
import dev.pjs.priority.Priority;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The frames of a live stream that have been cut and not yet pulled: as a rule, one. They leave in the order that they
 * were cut in, so one writer at a time may have a patch under way.
 */
final class Outbox {
    private final Encoding encoding;
    private final Queue<Frame> frames = new ArrayDeque<>();
    private @Nullable PatchWriter writing;
    private int priority;
    private int nextSeq;

    Outbox(Encoding encoding) {
        this.encoding = encoding;
    }

    /** Gives a writer the turn. A patch under way goes on only if it is that writer's, and of that priority. */
    void turnTo(PatchWriter writer, int wanted) {
        if (!writer.equals(writing) || wanted != priority) {
            flush();
        }
        writing = writer;
        priority = wanted;
    }

    void flush() {
        if (writing != null) {
            writing.flush();
        }
    }

    Tape beginPatch(Tape tape) {
        return Envelope.putHead(tape, nextSeq, priority);
    }

    void patch(byte[] json) {
        Frame plain = Frame.written(Frame.Type.PATCH, nextSeq++, new Priority(priority), json);
        frames.add(encoding == Encoding.PACKED ? Packer.pack(plain) : plain);
    }

    void skeleton(byte[] json) {
        nextSeq++;
        frames.add(Frame.skeleton(json));
    }

    /** Before the skeleton there is no document for a part to fail in, so the error ends the stream. */
    void error(String code, String message, JsonPointer path) {
        flush();
        frames.add(Frame.error(nextSeq, code, message, nextSeq == 0 ? null : path));
        nextSeq++;
    }

    boolean isEmpty() {
        return frames.isEmpty();
    }

    @Nullable
    Frame poll() {
        return frames.poll();
    }
}
