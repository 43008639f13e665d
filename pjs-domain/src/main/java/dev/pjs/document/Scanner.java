package dev.pjs.document;

/**
 * The two runs of bytes that make up most of any document, crossed many bytes at a time.
 *
 * <p>A scanner only says where a run ends. The grammar and its errors exist once, in {@link Indexer}, so two
 * scanners cannot disagree about them.
 */
abstract class Scanner {
    /** How far past the end of a run a scanner may write. */
    static final int OVERRUN = 64;

    abstract String name();

    /**
     * Copies plain text from {@code in[from]} to {@code out[from - shift]}.
     *
     * @return the offset of the first quote, backslash, control character or byte beyond ASCII, or {@code in.length}
     */
    abstract int copyText(byte[] in, int from, byte[] out, int shift);

    /** The offset of the first byte at or after {@code from} that is not U+0020, or {@code in.length}. */
    abstract int skipSpaces(byte[] in, int from);

    /** {@link #copyText} for the last bytes of the input, which do not fill a word or a vector. */
    static int copyLastText(byte[] in, int from, byte[] out, int shift) {
        int i = from;
        // Bytes beyond ASCII are negative.
        for (; i < in.length && in[i] >= ' ' && in[i] != '"' && in[i] != '\\'; i++) {
            out[i - shift] = in[i];
        }
        return i;
    }

    /** {@link #skipSpaces} for the last bytes of the input. */
    static int skipLastSpaces(byte[] in, int from) {
        int i = from;
        while (i < in.length && in[i] == ' ') {
            i++;
        }
        return i;
    }
}
