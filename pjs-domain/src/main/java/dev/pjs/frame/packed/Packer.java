package dev.pjs.frame.packed;

import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.TextBuffer;
import dev.pjs.frame.wire.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Writes the packed encoding: the data of a patch as a column of one value (K1). A frame is packed by itself, so a
 * stream can be resumed at any frame.
 */
public final class Packer {
    /** How many bytes must follow a frame, so that it can be read a word at a time. */
    public static final int PADDING = Long.BYTES;

    /** The most that a packed patch may expand to (K4). */
    static final int MAX_BYTES = Wire.MAX_FRAME_BYTES;
    /** How deeply forms may be nested (K4). */
    static final int MAX_FORMS = 32;
    /** How many values all columns together may have, for each byte of the data (K4). */
    static final int VALUES_PER_BYTE = 4;

    /** Forms add levels, which must not take a frame past what a receiver parses. */
    private static final int MAX_DEPTH = 1000;

    private static final byte[] SIZE = CopyInstructions.bytes("\"size\":");
    private static final byte[] PACKED = CopyInstructions.bytes(",\"packed\":");

    private Packer() {}

    /**
     * The packed form of a plain patch or edit, or null if that would not be shorter. A pure function.
     *
     * @param padded the frame, followed by {@link #PADDING} bytes
     * @param field the one to pack: {@code data} or {@code edit}
     */
    public static byte @Nullable [] pack(byte[] padded, int size, String field) {
        FlatJson json = new FlatJson(padded, size);
        int data = json.field(CopyInstructions.bytes('"' + field + "\":"));
        if (data < 0 || !json.isContainer(data) || json.size(data) > MAX_BYTES || json.depth() > MAX_DEPTH) {
            return null;
        }
        TextBuffer out = new TextBuffer(size);
        out.put(json.text, 0, json.label(data)).put(SIZE).put(json.size(data)).put(PACKED);
        if (!new ColumnWriter(json, out).writeData(data)) {
            return null;
        }
        out.put(json.text, json.end(data), size);
        return out.length() < size ? out.toByteArray() : null;
    }
}
