package dev.pjs.document;

import static dev.pjs.document.Bitmaps.LONGS;
import static dev.pjs.document.Bitmaps.STEP;
import static dev.pjs.document.Bitmaps.WORDS;
import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NE;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** The 4 KiB of a text that the {@link VectorScanner} is at: 64 blocks of 64 bytes, and {@link Bitmaps} of what they are. */
final class Chunk {
    static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_512;
    static final int BLOCK = 64;
    static final int BYTES = WORDS * BLOCK;

    /** How many bytes can be read past a chunk. */
    static final int LOOKAHEAD = Long.BYTES;

    /**
     * The kind of each ASCII character, in the high half of a byte. Taking a bitmap out of vectors is what costs most, so
     * only the four bits of the kind are, and all other bitmaps are made of those.
     */
    private static final byte[] KINDS = new byte[2 * BLOCK];

    private static final byte CONTROL = 2 << 4;
    private static final byte BEYOND_ASCII = 3 << 4;

    static {
        String[][] groups = {
            {"", "/bfnrt"}, {" ", "\n\r\t", "\"", "\\"}, {",", ":", "[{", "]}"}, {"0", "123456789", "-", "."}
        };
        Arrays.fill(KINDS, 0, ' ', CONTROL);
        for (int group = 0; group < groups.length; group++) {
            for (int member = 0; member < groups[group].length; member++) {
                byte kind = (byte) (group << 6 | member << 4);
                groups[group][member].chars().forEach(c -> KINDS[c] = kind);
            }
        }
    }

    byte[] text = {};
    int offset;

    /** The place of this chunk's first block among all those of the text. */
    int firstBlock;

    /** Not zero once anything wrong has been found. */
    long errors;

    final long[] quotes = new long[WORDS];
    final long[] backslashes = new long[WORDS];
    final long[] escapeLetters = new long[WORDS];

    // Outside strings only.
    final long[] blanks = new long[WORDS];
    final long[] commas = new long[WORDS];
    final long[] colons = new long[WORDS];
    final long[] openers = new long[WORDS];
    final long[] closers = new long[WORDS];

    /** All else outside strings. It must belong to numbers and literals. */
    final long[] scalars = new long[WORDS];

    // Among the scalars only.
    final long[] digits = new long[WORDS];
    final long[] zeros = new long[WORDS];
    final long[] signs = new long[WORDS];
    final long[] points = new long[WORDS];

    long blocksWithBackslashes;
    long blocksBeyondAscii;
    long blocksWithScalars;

    // The bits of the kinds: two for the group, two for the member.
    private final long[] eights = new long[WORDS];
    private final long[] fours = new long[WORDS];
    private final long[] twos = new long[WORDS];
    private final long[] ones = new long[WORDS];

    /** The offset in {@link #text} of the first of some bytes of a block. */
    int offsetOf(int word, long bytes) {
        return offset + word * BLOCK + Long.numberOfTrailingZeros(bytes);
    }

    void findKinds() {
        ByteVector firstHalf = ByteVector.fromArray(SPECIES, KINDS, 0);
        ByteVector secondHalf = ByteVector.fromArray(SPECIES, KINDS, BLOCK);
        for (int w = 0; w < WORDS; w++) {
            ByteVector block = ByteVector.fromArray(SPECIES, text, offset + w * BLOCK);
            ByteVector places = block.and((byte) (BLOCK - 1));
            // Adding a byte to itself moves its next bit into the sign.
            ByteVector kinds = places.selectFrom(firstHalf)
                    .blend(places.selectFrom(secondHalf), block.add(block).lt((byte) 0))
                    .blend(BEYOND_ASCII, block.lt((byte) 0));
            eights[w] = kinds.lt((byte) 0).toLong();
            kinds = kinds.add(kinds);
            fours[w] = kinds.lt((byte) 0).toLong();
            kinds = kinds.add(kinds);
            twos[w] = kinds.lt((byte) 0).toLong();
            ones[w] = kinds.add(kinds).lt((byte) 0).toLong();
        }
    }

    void findQuoting() {
        long withBackslashes = 0;
        long beyondAscii = 0;
        long controls = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector low = fromArray(LONGS, eights, w).not();
            LongVector four = fromArray(LONGS, fours, w);
            LongVector two = fromArray(LONGS, twos, w);
            LongVector one = fromArray(LONGS, ones, w);
            LongVector quoting = low.and(four).and(two);
            LongVector other = low.and(four.not());
            quoting.and(one.not()).intoArray(quotes, w);
            quoting.and(one).intoArray(backslashes, w);
            other.and(two.not()).and(one).intoArray(escapeLetters, w);
            withBackslashes |= quoting.and(one).compare(NE, 0).toLong() << w;
            beyondAscii |= other.and(two).and(one).compare(NE, 0).toLong() << w;
            controls |= other.and(two).and(one.not()).compare(NE, 0).toLong();
        }
        blocksWithBackslashes = withBackslashes;
        blocksBeyondAscii = beyondAscii;
        errors |= controls;
    }

    void findTokens(long[] strings) {
        long withScalars = 0;
        long breaksInStrings = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector eight = fromArray(LONGS, eights, w);
            LongVector four = fromArray(LONGS, fours, w);
            LongVector two = fromArray(LONGS, twos, w);
            LongVector one = fromArray(LONGS, ones, w);
            LongVector inside = fromArray(LONGS, strings, w);
            LongVector outside = inside.or(fromArray(LONGS, quotes, w)).not();
            LongVector blank = eight.not().and(four).and(two.not());
            LongVector punctuation = eight.and(four.not()).and(outside);
            LongVector scalar = outside.and(blank.or(punctuation).not());
            blank.and(outside).intoArray(blanks, w);
            punctuation.and(two.not()).and(one.not()).intoArray(commas, w);
            punctuation.and(two.not()).and(one).intoArray(colons, w);
            punctuation.and(two).and(one.not()).intoArray(openers, w);
            punctuation.and(two).and(one).intoArray(closers, w);
            scalar.intoArray(scalars, w);
            withScalars |= scalar.compare(NE, 0).toLong() << w;
            breaksInStrings |= blank.and(one).and(inside).compare(NE, 0).toLong();
        }
        blocksWithScalars = withScalars;
        errors |= breaksInStrings;
    }

    void findNumerals() {
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector numeral = fromArray(LONGS, eights, w).and(fromArray(LONGS, scalars, w));
            LongVector two = fromArray(LONGS, twos, w);
            LongVector one = fromArray(LONGS, ones, w);
            numeral.and(two.not()).intoArray(digits, w);
            numeral.and(two.not()).and(one.not()).intoArray(zeros, w);
            numeral.and(two).and(one.not()).intoArray(signs, w);
            numeral.and(two).and(one).intoArray(points, w);
        }
    }
}
