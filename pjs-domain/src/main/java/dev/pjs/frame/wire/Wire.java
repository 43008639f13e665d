package dev.pjs.frame.wire;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;

/** The protocol's bounds, which senders and receivers share. */
public final class Wire {
    public static final int MIN_FRAME_BYTES = 1024;
    public static final int MAX_FRAME_BYTES = 1 << 20;

    /** The largest {@code data} of a skeleton (F6). */
    public static final int MAX_SKELETON_BYTES = 2048;

    /**
     * The limits for parsing a frame, which is deeper and longer than the data that it carries. The user's own limits apply
     * to the reassembled document.
     */
    public static final Limits FRAME_LIMITS =
            Limits.DEFAULT.withMaxDocumentBytes(1000 << 20).withMaxDepth(10_000);

    private Wire() {}

    /** A pointer as a JSON string. */
    public static String quote(JsonPointer pointer) {
        return new JsonString(pointer.toString()).toString();
    }
}
