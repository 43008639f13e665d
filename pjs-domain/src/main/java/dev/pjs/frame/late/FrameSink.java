package dev.pjs.frame.late;

import dev.pjs.document.JsonPointer;
import org.jspecify.annotations.Nullable;

/** Queues the finished frames of a live stream until its reader pulls them. */
public interface FrameSink {
    void skeleton(byte[] json);

    /** Takes a patch in the plain encoding. */
    void patch(int seq, int priority, byte[] json);

    /** With a path, one part has failed (F4). Without, the stream ends (F3). */
    void error(int seq, String code, String message, @Nullable JsonPointer path);

    boolean isEmpty();
}
