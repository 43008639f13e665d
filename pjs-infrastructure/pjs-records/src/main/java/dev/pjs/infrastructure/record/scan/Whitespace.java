package dev.pjs.infrastructure.record.scan;

import java.util.Arrays;

/** The four white space characters of JSON, and what else may separate the values of a sequence. */
final class Whitespace {
    /** Begins each value in RFC 7464. */
    private static final byte RECORD_SEPARATOR = 0x1E;

    /** Files that are concatenated bring theirs along. */
    static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private Whitespace() {}

    static boolean is(int c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t';
    }

    /** The first offset in a range that holds no white space, or the end of the range. */
    static int skip(byte[] bytes, int from, int to) {
        int i = from;
        while (i < to && is(bytes[i])) {
            i++;
        }
        return i;
    }

    static boolean startsSeparator(byte c) {
        return is(c) || c == RECORD_SEPARATOR || c == BYTE_ORDER_MARK[0];
    }

    /** Like {@link #skip}, but also skips record separators and whole byte order marks. */
    static int skipSeparators(byte[] bytes, int from, int to) {
        int i = from;
        while (i < to && startsSeparator(bytes[i])) {
            int mark = BYTE_ORDER_MARK.length;
            if (bytes[i] != BYTE_ORDER_MARK[0]) {
                i++;
            } else if (Arrays.equals(bytes, i, Math.min(to, i + mark), BYTE_ORDER_MARK, 0, mark)) {
                i += mark;
            } else {
                break;
            }
        }
        return i;
    }
}
