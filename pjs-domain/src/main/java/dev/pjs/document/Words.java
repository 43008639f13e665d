package dev.pjs.document;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Eight bytes at a time in a {@code long}, first byte lowest.
 *
 * <p>Each test answers with the top bit of every byte that matches. A borrow or a carry may also set bits
 * <em>above</em> the first match, so only {@link #first} of an answer means anything.
 */
final class Words {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOPS = 0x8080808080808080L;

    static final long SPACES = ' ' * ONES;

    private Words() {}

    static long get(byte[] bytes, int offset) {
        return (long) LONGS.get(bytes, offset);
    }

    static void set(byte[] bytes, int offset, long word) {
        LONGS.set(bytes, offset, word);
    }

    /** The index of the first byte that has any bit set; 8 if there is none. */
    static int first(long matches) {
        return Long.numberOfTrailingZeros(matches) >>> 3;
    }

    /** Quotes, backslashes, control characters and everything beyond ASCII. */
    static long textStops(long word) {
        // Flipping bit 1 moves '"' (0x22) to 0x20 and keeps control characters below it, so one subtraction
        // finds both: what is under 0x21 wraps around and gets its top bit. The XOR turns a backslash into
        // zero, which wraps when one is taken away. Bytes beyond ASCII have their top bit already.
        long quoteOrControl = (word ^ (0x02 * ONES)) - 0x21 * ONES;
        long backslash = (word ^ ('\\' * ONES)) - ONES;
        return (quoteOrControl | backslash | word) & TOPS;
    }

    /** Quotes and backslashes. */
    static long quotesAndBackslashes(long word) {
        // A match becomes zero and wraps. Bytes beyond ASCII, whose top bit was set before, are masked out.
        return (((word ^ ('"' * ONES)) - ONES) | ((word ^ ('\\' * ONES)) - ONES)) & ~word & TOPS;
    }

    /** Everything but the digits. */
    static long nonDigits(long word) {
        // The XOR maps the digits to 0..9. Adding 0x76 carries anything from 10 up into the top bit.
        long offsets = word ^ ('0' * ONES);
        return ((offsets + 0x76 * ONES) | offsets) & TOPS;
    }
}
