package dev.pjs.document;

import static dev.pjs.document.Bitmaps.LONGS;
import static dev.pjs.document.Bitmaps.STEP;
import static dev.pjs.document.Bitmaps.WORDS;
import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NE;

import jdk.incubator.vector.LongVector;

/** Chooses the few bytes of a {@link Chunk} that {@link BracketMatcher} stops at: brackets, ends of long strings, and some commas. */
final class NestingOffsets {
    final long[] bitmap = new long[WORDS];

    private final Chunk chunk;
    private final StringChecker strings;

    /** The bitmap of strings, a word later: so the first word is the last of the chunk before. */
    private final long[] insideBefore = new long[WORDS + 1];

    private long blocksWithQuotes;

    /** The offset of the last quote before this chunk, from the chunk's start. */
    private int earlierQuote;

    private int lastQuote;

    NestingOffsets(Chunk chunk, StringChecker strings) {
        this.chunk = chunk;
        this.strings = strings;
    }

    void choose() {
        insideBefore[0] = insideBefore[WORDS];
        System.arraycopy(strings.inside, 0, insideBefore, 1, WORDS);
        long quotes = 0;
        long commas = 0;
        long closers = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector inside = fromArray(LONGS, strings.inside, w);
            LongVector firstOutside = inside.add(1).and(inside.not());
            // A string is long if it reaches back from there to the same place in the block before.
            var isLong =
                    firstOutside.sub(1).or(fromArray(LONGS, insideBefore, w)).eq(-1);
            LongVector closer = fromArray(LONGS, chunk.closers, w);
            LongVector brackets = fromArray(LONGS, chunk.openers, w).or(closer);
            brackets.blend(brackets.or(firstOutside), isLong).intoArray(bitmap, w);
            quotes |= fromArray(LONGS, chunk.quotes, w).compare(NE, 0).toLong() << w;
            commas |= fromArray(LONGS, chunk.commas, w).compare(NE, 0).toLong() << w;
            closers |= closer.compare(NE, 0).toLong() << w;
        }
        // Where no container closes for eight blocks, a mark needs a comma.
        for (long eight = 0xFF; eight != 0; eight <<= STEP) {
            if ((closers & eight) == 0 && (commas & eight) != 0) {
                int word = Long.numberOfTrailingZeros(commas & eight);
                bitmap[word] |= Long.lowestOneBit(chunk.commas[word]);
            }
        }
        blocksWithQuotes = quotes;
        earlierQuote = lastQuote - Chunk.BYTES;
        lastQuote = lastQuoteIn(quotes);
    }

    /** How far before a block the string began that reaches into it. */
    int reach(int word) {
        return word * Chunk.BLOCK - lastQuoteIn(blocksWithQuotes & ~(-1L << word));
    }

    private int lastQuoteIn(long blocks) {
        int word = Long.SIZE - 1 - Long.numberOfLeadingZeros(blocks);
        return blocks == 0
                ? earlierQuote
                : (word + 1) * Chunk.BLOCK - 1 - Long.numberOfLeadingZeros(chunk.quotes[word]);
    }
}
