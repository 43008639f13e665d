package dev.pjs.document;

import dev.pjs.internal.Swar;

/**
 * One bit for each byte of a padded text, set at quotes, backslashes and control characters. In well-formed UTF-8, a string
 * needs a look at no other byte.
 */
final class StringStops {
    /** How many bytes of text are set at once. */
    static final int BLOCK = Long.SIZE;

    /** A word that is read at any bit has at least this many from there on. */
    private static final int STEP = Long.SIZE - Byte.SIZE;

    /** Bytes and not longs, so that a word can be read at any of them, and most strings end within the first. */
    private final byte[] bits;

    /** Has room for every block up to the one in which the padding begins. */
    StringStops(int length) {
        bits = new byte[(length / BLOCK + 2) * Long.BYTES];
    }

    void set(int blockStart, long stops) {
        Swar.set(bits, blockStart >>> 3, stops);
    }

    /** The first stop at or after an offset. The padding is one. */
    int next(int from) {
        for (int i = from; ; i += STEP) {
            long stops = Swar.word(bits, i >>> 3) >>> (i & 7);
            if (stops != 0) {
                return i + Long.numberOfTrailingZeros(stops);
            }
        }
    }
}
