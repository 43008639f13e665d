package dev.pjs.document;

import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorMask.fromLong;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A bitmap has a bit for each byte of a {@link Chunk}, first byte lowest: "is a comma", say. Rules are checked on bitmaps, a
 * vector of eight words and so 512 bytes at a time. The nested classes carry what crosses from one vector to the next.
 *
 * <p>No method of the scanner takes or returns a vector. The Vector API uses up the JIT's budget for inlining within a few
 * lines, and a vector that crosses a real call becomes an object.
 */
final class Bitmaps {
    /** The words of a bitmap. So one {@code long} can say which of them need a closer look. */
    static final int WORDS = 64;

    static final VectorSpecies<Long> LONGS = LongVector.SPECIES_512;

    /** The words in a vector. */
    static final int STEP = 8;

    private Bitmaps() {}

    /** A bit for each word that is not zero. */
    static long occupied(long[] bitmap) {
        long words = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            words |= fromArray(LONGS, bitmap, w).compare(NE, 0).toLong() << w;
        }
        return words;
    }

    /** Finds what comes after each of some bytes. */
    static final class After {
        /** The answer. */
        final long[] bitmap = new long[WORDS];

        private long carry;

        /** As if one of those bytes came before the text. */
        static After fromStart() {
            After after = new After();
            after.carry = 1;
            return after;
        }

        /** The very next byte. */
        long[] each(long[] bytes) {
            long carries = carry << STEP;
            for (int w = 0; w < WORDS; w += STEP) {
                LongVector bits = fromArray(LONGS, bytes, w);
                carries = bits.lt(0).toLong() << 1 | carries >>> STEP;
                bits.add(bits).add(1, fromLong(LONGS, carries)).intoArray(bitmap, w);
            }
            carry = carries >>> STEP;
            return bitmap;
        }

        /** The next byte that is not to be skipped. Adding a bit to a run of ones carries it to the run's end. */
        long[] each(long[] bytes, long[] skipped) {
            return each(bytes, bytes, skipped);
        }

        /** The same for the bytes of two bitmaps. */
        long[] each(long[] bytes, long[] more, long[] skipped) {
            long carries = carry << STEP;
            for (int w = 0; w < WORDS; w += STEP) {
                LongVector bits = fromArray(LONGS, bytes, w).or(fromArray(LONGS, more, w));
                LongVector runs = fromArray(LONGS, skipped, w);
                LongVector sum = bits.add(bits).add(runs);
                long overflows = runs.and(sum.not()).or(bits).lt(0).toLong();
                // The same trick takes the carries through the words that are all ones.
                long full = sum.eq(-1).toLong();
                carries = ((overflows << 1 | carries >>> STEP) + full) ^ full;
                sum.add(1, fromLong(LONGS, carries)).and(runs.not()).intoArray(bitmap, w);
            }
            carry = carries >>> STEP;
            return bitmap;
        }
    }

    /** Finds the bytes that have an odd number of some bytes at or before them. */
    static final class Parity {
        private long carry;

        void of(long[] bytes, long[] bitmap) {
            long lastFlip = carry;
            for (int w = 0; w < WORDS; w += STEP) {
                LongVector odd = fromArray(LONGS, bytes, w);
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 1));
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 2));
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 4));
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 8));
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 16));
                odd = odd.lanewise(XOR, odd.lanewise(LSHL, 32));
                // The same again, for the words that have an odd number before them.
                long flips = odd.lt(0).toLong() << 1;
                flips ^= flips << 1;
                flips ^= flips << 2;
                flips ^= flips << 4;
                flips ^= lastFlip;
                lastFlip = -(flips >>> STEP & 1);
                odd.blend(odd.not(), fromLong(LONGS, flips)).intoArray(bitmap, w);
            }
            carry = lastFlip;
        }

        boolean isOdd() {
            return carry != 0;
        }
    }
}
