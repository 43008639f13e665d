package dev.pjs.document;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Eight bytes at a time in a {@code long}, first byte lowest.
 *
 * <p>Each test answers with the top bit of every byte that matches. A borrow or a carry may also set bits
 * <em>above</em> the first match, so only {@link #first} of an answer means anything.
 *
 * <p>Loops over words have no bound but the zeros that pad the text. With one, the JIT would prepare them for long runs,
 * which costs more than most runs take.
 */
final class Words {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOPS = 0x8080808080808080L;

    private static final long SPACES = ' ' * ONES;

    /** How many bytes {@link #moveBlock} moves. */
    static final int BLOCK = 32;

    private Words() {}

    static long get(byte[] bytes, int offset) {
        return (long) LONGS.get(bytes, offset);
    }

    private static void set(byte[] bytes, int offset, long word) {
        LONGS.set(bytes, offset, word);
    }

    /** The index of the first byte that has any bit set; 8 if there is none. */
    static int first(long matches) {
        return Long.numberOfTrailingZeros(matches) >>> 3;
    }

    /** Quotes, backslashes, control characters and everything beyond ASCII. */
    private static long textStops(long word) {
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
    private static long nonDigits(long word) {
        // The XOR maps the digits to 0..9. Adding 0x76 carries anything from 10 up into the top bit.
        long offsets = word ^ ('0' * ONES);
        return ((offsets + 0x76 * ONES) | offsets) & TOPS;
    }

    /** The offset of the first quote, backslash, control character or byte beyond ASCII at or after {@code from}. */
    static int skipText(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long stops = textStops(get(text, i));
            if (stops != 0) {
                return i + first(stops);
            }
        }
    }

    /** The offset of the first byte at or after {@code from} that is not U+0020. */
    static int skipSpaces(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long others = get(text, i) ^ SPACES;
            if (others != 0) {
                return i + first(others);
            }
        }
    }

    /** The offset of the first byte at or after {@code from} that is not a digit. */
    static int skipDigits(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long others = nonDigits(get(text, i));
            if (others != 0) {
                return i + first(others);
            }
        }
    }

    /** Copies {@link #BLOCK} bytes to a place at least that far down. */
    static void moveBlock(byte[] text, int from, int to) {
        set(text, to, get(text, from));
        set(text, to + 8, get(text, from + 8));
        set(text, to + 16, get(text, from + 16));
        set(text, to + 24, get(text, from + 24));
    }
}
