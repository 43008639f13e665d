package dev.pjs.frame.late;

import dev.pjs.document.JsonPointer;
import dev.pjs.frame.cut.PatchWriter;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the frames of a live stream and passes them to its {@link FrameSink}. Frames leave in the order that they
 * were cut, so only one writer at a time may have an unfinished patch.
 */
public final class FrameOutput {
    private final FrameSink frames;
    private @Nullable PatchWriter writing;
    private int priority;
    private int nextSeq;

    FrameOutput(FrameSink frames) {
        this.frames = frames;
    }

    /** Makes a writer the current one. A patch under way goes on only if it is that writer's, and of that priority. */
    void switchTo(PatchWriter writer, int wanted) {
        if (!writer.equals(writing) || wanted != priority) {
            flush();
        }
        writing = writer;
        priority = wanted;
    }

    public void flush() {
        if (writing != null) {
            writing.flush();
        }
    }

    CopyInstructions beginPatch(CopyInstructions instructions) {
        return FrameSyntax.putHead(instructions, nextSeq, priority);
    }

    void patch(byte[] json) {
        frames.patch(nextSeq++, priority, json);
    }

    public void skeleton(byte[] json) {
        nextSeq++;
        frames.skeleton(json);
    }

    /** Before the skeleton there is no document for a part to fail in, so the error ends the stream. */
    public void error(String code, String message, JsonPointer path) {
        flush();
        frames.error(nextSeq, code, message, nextSeq == 0 ? null : path);
        nextSeq++;
    }

    public boolean isEmpty() {
        return frames.isEmpty();
    }
}
