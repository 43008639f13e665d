package dev.pjs.document;

import static dev.pjs.document.Bitmaps.LONGS;
import static dev.pjs.document.Bitmaps.STEP;
import static dev.pjs.document.Bitmaps.WORDS;
import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;

/** Checks which tokens of a {@link Chunk} may follow which. What depends on their container is left to {@link BracketMatcher}. */
final class GrammarChecker {
    final long[] scalarStarts = new long[WORDS];

    private final Chunk chunk;
    private final StringChecker strings;
    private final long[] names = new long[WORDS];
    private final long[] restOfNames = new long[WORDS];
    private final Bitmaps.After afterScalarByte = new Bitmaps.After();
    private final Bitmaps.After afterCommaOrColon = Bitmaps.After.fromStart();
    private final Bitmaps.After afterOpenerOrColon = new Bitmaps.After();
    private final Bitmaps.After afterName = new Bitmaps.After();

    GrammarChecker(Chunk chunk, StringChecker strings) {
        this.chunk = chunk;
        this.strings = strings;
    }

    void check() {
        chunk.findTokens(strings.inside);
        checkValues();
        checkColons();
    }

    /** A value or a name starts after each comma, colon and opener, and nowhere else. Only an opener may be closed at once. */
    private void checkValues() {
        long[] afterScalar = afterScalarByte.each(chunk.scalars);
        long[] mustStart = afterCommaOrColon.each(chunk.commas, chunk.colons, chunk.blanks);
        long[] mayStart = afterOpenerOrColon.each(chunk.openers, chunk.colons, chunk.blanks);
        long errors = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector inside = fromArray(LONGS, strings.inside, w);
            LongVector quote = fromArray(LONGS, chunk.quotes, w);
            LongVector must = fromArray(LONGS, mustStart, w);
            LongVector may = fromArray(LONGS, mayStart, w);
            LongVector scalarStart = fromArray(LONGS, chunk.scalars, w)
                    .and(fromArray(LONGS, afterScalar, w).not());
            LongVector starts = quote.and(inside).or(scalarStart).or(fromArray(LONGS, chunk.openers, w));
            errors |= starts.compare(
                            NE,
                            must.or(may.and(fromArray(LONGS, chunk.closers, w).not())))
                    .toLong();
            scalarStart.intoArray(scalarStarts, w);
            quote.and(inside).and(must.and(may).not()).intoArray(names, w);
            quote.lanewise(XOR, inside).or(fromArray(LONGS, chunk.blanks, w)).intoArray(restOfNames, w);
        }
        chunk.errors |= errors;
    }

    /** A colon follows a string that follows no colon. So there is at most one between two commas of a container. */
    private void checkColons() {
        long[] allowed = afterName.each(names, restOfNames);
        long errors = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            errors |= fromArray(LONGS, chunk.colons, w)
                    .and(fromArray(LONGS, allowed, w).not())
                    .compare(NE, 0)
                    .toLong();
        }
        chunk.errors |= errors;
    }
}
