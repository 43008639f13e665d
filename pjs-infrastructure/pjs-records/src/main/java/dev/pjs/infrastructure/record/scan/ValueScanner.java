package dev.pjs.infrastructure.record.scan;

import dev.pjs.internal.Swar;

/**
 * Finds where a JSON value ends, from its quotes and brackets alone. It validates nothing; indexing does that later.
 */
final class ValueScanner {
    static final int UNFINISHED = -1;

    private int scanned;
    private int depth;
    private boolean inString;

    /** The end of the value that begins at {@code start}, or {@link #UNFINISHED} if it does not come before the limit. */
    int scan(byte[] text, int start, int limit) {
        scanned = 0;
        depth = 0;
        inString = false;
        return resume(text, start, limit);
    }

    /** Continues an unfinished scan after more input has arrived. The value may have moved in the buffer. */
    int resume(byte[] text, int start, int limit) {
        int i = start + scanned;
        if (text[start] != '"' && (text[start] | 0x20) != '{') { // '[' differs from '{' in one bit
            for (i = Math.max(i, start + 1); i < limit; i++) {
                if (endsScalar(text[i], text[start] <= '9')) {
                    return i;
                }
            }
        }
        while (i < limit) {
            if (inString) {
                i = Swar.find(text, i, limit, '"', '\\');
                if (i < limit) {
                    inString = text[i] == '\\';
                    i += inString ? 2 : 1;
                }
            } else {
                int c = text[i++];
                inString = c == '"';
                depth += (c | 0x20) == '{' ? 1 : (c | 0x20) == '}' ? -1 : 0;
            }
            if (depth == 0 && !inString) {
                return i;
            }
        }
        scanned = i - start;
        return UNFINISHED;
    }

    /**
     * Whether a byte is punctuation, a separator, or the start of another value. A number may not touch the next value:
     * that is a length prefix or damage, and should not become a record.
     */
    private static boolean endsScalar(byte c, boolean isNumber) {
        return c == ','
                || (c | 0x20) == '}'
                || Whitespace.startsSeparator(c)
                || (!isNumber && (c == '"' || (c | 0x20) == '{'));
    }
}
