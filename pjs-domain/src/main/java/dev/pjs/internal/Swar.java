package dev.pjs.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Byte searches that test eight bytes at a time in a {@code long} (SIMD within a register), first byte lowest.
 *
 * <p>A test returns a mask with the top bit of every matching byte set. Unless it is documented as exact, a borrow or a
 * carry may also set bits <em>above</em> the first match, so only {@link #first} of the mask is meaningful.
 *
 * <p>The searches that take no end offset need a text that is padded with a word of zeros. With a loop bound, the JIT
 * would optimize them for long runs, which costs more than most runs take.
 */
@Internal
public final class Swar {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long TOPS = 0x8080808080808080L;

    private static final long SPACES = ' ' * ONES;

    /** How many bytes {@link #moveBlock} moves. */
    public static final int BLOCK = 32;

    private Swar() {}

    public static long word(byte[] bytes, int offset) {
        return (long) LONGS.get(bytes, offset);
    }

    public static void set(byte[] bytes, int offset, long word) {
        LONGS.set(bytes, offset, word);
    }

    /** The index of the first byte that has any bit set; 8 if there is none. */
    public static int first(long matches) {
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
    public static long quotesAndBackslashes(long word) {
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
    public static int skipText(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long stops = textStops(word(text, i));
            if (stops != 0) {
                return i + first(stops);
            }
        }
    }

    /** The offset of the first byte at or after {@code from} that is not U+0020. */
    public static int skipSpaces(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long others = word(text, i) ^ SPACES;
            if (others != 0) {
                return i + first(others);
            }
        }
    }

    /** The offset of the first byte at or after {@code from} that is not a digit. */
    public static int skipDigits(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long others = nonDigits(word(text, i));
            if (others != 0) {
                return i + first(others);
            }
        }
    }

    /** The bytes that equal an ASCII character. Exact. */
    public static long matches(long word, char wanted) {
        // A match becomes zero, the only byte whose top bit neither is set nor gets set by adding 0x7F to the rest.
        long difference = word ^ (wanted * ONES);
        return ~(((difference & ~TOPS) + ~TOPS) | difference) & TOPS;
    }

    /** All but the bytes 10xxxxxx, which continue a UTF-8 character. Exact. */
    public static long characterStarts(long word) {
        return (~word | word << 1) & TOPS;
    }

    /** The first offset in a range that holds either ASCII character, or the end of the range. */
    public static int find(byte[] bytes, int from, int to, char one, char other) {
        int i = from;
        for (; i <= to - Long.BYTES; i += Long.BYTES) {
            long word = word(bytes, i);
            long found = matches(word, one) | matches(word, other);
            if (found != 0) {
                return i + first(found);
            }
        }
        while (i < to && bytes[i] != one && bytes[i] != other) {
            i++;
        }
        return i;
    }

    /** The first offset in a range that holds an ASCII character, or the end of the range. */
    public static int find(byte[] bytes, int from, int to, char wanted) {
        return find(bytes, from, to, wanted, wanted);
    }

    /** Copies {@link #BLOCK} bytes to a place at least that far down. */
    public static void moveBlock(byte[] text, int from, int to) {
        set(text, to, word(text, from));
        set(text, to + 8, word(text, from + 8));
        set(text, to + 16, word(text, from + 16));
        set(text, to + 24, word(text, from + 24));
    }
}
