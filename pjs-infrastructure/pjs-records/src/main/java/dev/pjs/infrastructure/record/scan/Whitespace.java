package dev.pjs.infrastructure.record.scan;

/** The four white space characters of JSON. */
final class Whitespace {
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
}
