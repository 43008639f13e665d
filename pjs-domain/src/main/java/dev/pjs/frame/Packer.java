package dev.pjs.frame;

/**
 * Writes {@link Encoding#PACKED}: the data of a patch as a column of one value (K1). A frame is packed by itself, so a
 * stream can be resumed at any frame.
 */
final class Packer {
    /** The most that a packed patch may expand to (K4). */
    static final int MOST_BYTES = Plan.MAX_FRAME_BYTES;
    /** How deeply forms may be nested (K4). */
    static final int MOST_FORMS = 32;
    /** How many values all columns together may have, for each byte of the data (K4). */
    static final int VALUES_A_BYTE = 4;

    /** Forms add levels, which must not take a frame past what a receiver parses. */
    private static final int MOST_DEPTH = 1000;

    private static final byte[] DATA = Tape.bytes("\"data\":");
    private static final byte[] SIZE = Tape.bytes("\"size\":");
    private static final byte[] PACKED = Tape.bytes(",\"packed\":");

    private Packer() {}

    /** The packed form of a plain patch if that is shorter, and otherwise the frame itself. A pure function. */
    static Frame pack(Frame plain) {
        if (plain.type() != Frame.Type.PATCH) {
            return plain;
        }
        FlatJson json = new FlatJson(plain);
        int data = json.field(DATA);
        if (data < 0 || !json.isContainer(data) || json.size(data) > MOST_BYTES || json.depth() > MOST_DEPTH) {
            return plain;
        }
        TextBuffer out = new TextBuffer(plain.size());
        out.put(json.text, 0, json.label(data)).put(SIZE).put(json.size(data)).put(PACKED);
        if (!new ColumnWriter(json, out).writeData(data)) {
            return plain;
        }
        out.put(json.text, json.end(data), plain.size());
        return out.length() < plain.size()
                ? Frame.written(Frame.Type.PATCH, plain.seq(), plain.priority(), out.toByteArray())
                : plain;
    }
}
