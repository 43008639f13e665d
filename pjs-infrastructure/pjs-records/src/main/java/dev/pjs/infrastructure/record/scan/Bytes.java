package dev.pjs.infrastructure.record.scan;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches eight bytes at a time, the first of them lowest in a {@code long}. A test sets the top bit of each match. */
final class Bytes {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOPS = 0x8080808080808080L;

    private Bytes() {}

    static long word(byte[] bytes, int offset) {
        return (long) LONGS.get(bytes, offset);
    }

    static long matches(long word, char wanted) {
        // A match becomes zero, the only byte whose top bit neither is set nor gets set by adding 0x7F to the rest.
        long difference = word ^ (wanted * ONES);
        return ~(((difference & ~TOPS) + ~TOPS) | difference) & TOPS;
    }

    /** All but the bytes 10xxxxxx, which continue a character. */
    static long characterStarts(long word) {
        return (~word | word << 1) & TOPS;
    }

    /** The first offset in a range that holds either character, or the end of the range. */
    static int find(byte[] bytes, int from, int to, char one, char other) {
        int i = from;
        for (; i <= to - Long.BYTES; i += Long.BYTES) {
            long word = word(bytes, i);
            long found = matches(word, one) | matches(word, other);
            if (found != 0) {
                return i + (Long.numberOfTrailingZeros(found) >>> 3);
            }
        }
        while (i < to && bytes[i] != one && bytes[i] != other) {
            i++;
        }
        return i;
    }

    static int find(byte[] bytes, int from, int to, char wanted) {
        return find(bytes, from, to, wanted, wanted);
    }

    static boolean isSpace(int c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t';
    }

    /** The first offset in a range that holds no white space, or the end of the range. */
    static int skipSpace(byte[] bytes, int from, int to) {
        int i = from;
        while (i < to && isSpace(bytes[i])) {
            i++;
        }
        return i;
    }
}
