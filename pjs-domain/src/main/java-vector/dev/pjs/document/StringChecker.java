package dev.pjs.document;

import static dev.pjs.document.Bitmaps.LONGS;
import static dev.pjs.document.Bitmaps.STEP;
import static dev.pjs.document.Bitmaps.WORDS;
import static jdk.incubator.vector.LongVector.fromArray;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/** Finds the strings of a {@link Chunk}, and checks the characters in them. Takes escaped quotes out of the chunk's bitmap. */
final class StringChecker {
    private static final long EVEN = 0x5555555555555555L;

    /** The bytes from an opening quote up to, but without, its closing quote. */
    final long[] inside = new long[WORDS];

    private final Chunk chunk;
    private final long[] evenFirsts = new long[WORDS];
    private final long[] oddFirsts = new long[WORDS];
    private final long[] escaped = new long[WORDS];
    private final Bitmaps.After afterBackslash = new Bitmaps.After();
    private final Bitmaps.After afterEvenRun = new Bitmaps.After();
    private final Bitmaps.After afterOddRun = new Bitmaps.After();
    private final Bitmaps.Parity quoted = new Bitmaps.Parity();
    private boolean endedInBackslash;

    /** The bytes of a block that must continue a character of the block before, and that block's place. */
    private long pendingContinuations;

    private int pendingBlock;

    StringChecker(Chunk chunk) {
        this.chunk = chunk;
    }

    void check() {
        chunk.findQuoting();
        if (endedInBackslash || chunk.blocksWithBackslashes != 0) {
            endedInBackslash = chunk.backslashes[WORDS - 1] < 0;
            findEscapes();
            checkUnicodeEscapes();
        }
        quoted.of(chunk.quotes, inside);
        checkUtf8();
    }

    /** Whether the text may end here. */
    boolean areClosed() {
        return pendingContinuations == 0 && !quoted.isOdd();
    }

    /**
     * A run of backslashes escapes the byte after it if it starts at an even offset and that is at an odd, or the reverse.
     * Keeps the escaped bytes that are neither a quote nor a letter which needs nothing after it.
     */
    private void findEscapes() {
        long[] later = afterBackslash.each(chunk.backslashes);
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector runs = fromArray(LONGS, chunk.backslashes, w);
            LongVector firsts = runs.and(fromArray(LONGS, later, w).not());
            runs.and(firsts.not()).intoArray(later, w);
            firsts.and(EVEN).intoArray(evenFirsts, w);
            firsts.and(~EVEN).intoArray(oddFirsts, w);
        }
        long[] afterEven = afterEvenRun.each(evenFirsts, later);
        long[] afterOdd = afterOddRun.each(oddFirsts, later);
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector escape = fromArray(LONGS, afterEven, w)
                    .and(~EVEN)
                    .or(fromArray(LONGS, afterOdd, w).and(EVEN));
            LongVector quote = fromArray(LONGS, chunk.quotes, w);
            quote.and(escape.not()).intoArray(chunk.quotes, w);
            escape.and(quote.or(fromArray(LONGS, chunk.escapeLetters, w)).not()).intoArray(escaped, w);
        }
    }

    private void checkUnicodeEscapes() {
        for (long blocks = Bitmaps.occupied(escaped); blocks != 0; blocks &= blocks - 1) {
            int word = Long.numberOfTrailingZeros(blocks);
            for (long rest = escaped[word]; rest != 0; rest &= rest - 1) {
                int i = chunk.offsetOf(word, rest);
                chunk.errors |= chunk.text[i] == 'u' && JsonStrings.areHexDigits(chunk.text, i + 1) ? 0 : 1;
            }
        }
    }

    /** A line separator counts as a error too, since the {@link Indexer} has to escape it (F1). */
    private void checkUtf8() {
        for (long blocks = chunk.blocksBeyondAscii; blocks != 0; blocks &= blocks - 1) {
            int word = Long.numberOfTrailingZeros(blocks);
            ByteVector block = ByteVector.fromArray(Chunk.SPECIES, chunk.text, chunk.offset + word * Chunk.BLOCK);
            long all = block.lt((byte) 0).toLong();
            long leadsOfTwo = all & ~block.lt((byte) 0xC0).toLong();
            long leadsOfThree = all & ~block.lt((byte) 0xE0).toLong();
            long leadsOfFour = all & ~block.lt((byte) 0xF0).toLong();
            chunk.errors |=
                    (leadsOfTwo << 1 | leadsOfThree << 2 | leadsOfFour << 3 | pendingContinuations) ^ all ^ leadsOfTwo;
            chunk.errors |= pendingContinuations * (chunk.firstBlock + word - pendingBlock);
            pendingContinuations = leadsOfTwo >>> 63 | leadsOfThree >>> 62 | leadsOfFour >>> 61;
            pendingBlock = chunk.firstBlock + word + 1;
            // After these leads, not every continuation is allowed, or the character may be a line separator.
            long doubtful = block.eq((byte) 0xE0)
                    .or(block.eq((byte) 0xE2))
                    .or(block.eq((byte) 0xED))
                    .toLong();
            for (doubtful |= leadsOfFour | (leadsOfTwo & block.lt((byte) 0xC3).toLong());
                    doubtful != 0;
                    doubtful &= doubtful - 1) {
                int codePoint = Utf8.decode(chunk.text, chunk.offsetOf(word, doubtful));
                chunk.errors |= codePoint < 0 || JsonStrings.isLineSeparator(codePoint) ? 1 : 0;
            }
        }
    }
}
