package dev.pjs.document;

/**
 * Crosses the plain text inside strings, which is most of any document, many bytes at a time.
 *
 * <p>A scanner only says where a run ends. The grammar and its errors exist once, in {@link Indexer}, so two scanners
 * cannot disagree about them.
 */
abstract class Scanner {
    abstract String name();

    /**
     * The offset of the first quote, backslash, control character or byte beyond ASCII at or after {@code from}. The text
     * is followed by {@link Index#PADDING} zeros.
     */
    abstract int skipText(byte[] text, int from);
}
