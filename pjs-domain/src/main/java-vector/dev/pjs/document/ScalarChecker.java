package dev.pjs.document;

import static dev.pjs.document.Bitmaps.LONGS;
import static dev.pjs.document.Bitmaps.STEP;
import static dev.pjs.document.Bitmaps.WORDS;
import static jdk.incubator.vector.LongVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import dev.pjs.internal.Swar;
import java.util.Arrays;
import jdk.incubator.vector.LongVector;

/** Checks the numbers and literals of a {@link Chunk}: digits on bitmaps, and letters one token at a time. */
final class ScalarChecker {
    /** False, null and true, first letter lowest, by the bits 3 and 4 of that letter. */
    private static final long[] LITERALS = {0x65736C6166L, 0x6C6C756EL, 0x65757274L, -1};

    /** Zero for each byte that may follow a scalar. */
    private static final byte[] NOT_AN_END = new byte[256];

    static {
        Arrays.fill(NOT_AN_END, (byte) 1);
        ",]} \n\r\t".chars().forEach(end -> NOT_AN_END[end] = 0);
    }

    private final Chunk chunk;
    private final GrammarChecker grammar;
    private final long[] firstDigits = new long[WORDS];
    private final long[] laterDigits = new long[WORDS];
    private final long[] literals = new long[WORDS];
    private final long[] exponents = new long[WORDS];
    private final Bitmaps.After afterSign = new Bitmaps.After();
    private final Bitmaps.After afterLeadingZero = new Bitmaps.After();
    private final Bitmaps.After afterInteger = new Bitmaps.After();
    private final Bitmaps.After afterPoint = new Bitmaps.After();
    private final Bitmaps.After afterFraction = new Bitmaps.After();
    private boolean endedInScalar;

    ScalarChecker(Chunk chunk, GrammarChecker grammar) {
        this.chunk = chunk;
        this.grammar = grammar;
    }

    void check() {
        if (endedInScalar || chunk.blocksWithScalars != 0) {
            endedInScalar = chunk.scalars[WORDS - 1] < 0;
            findStarts();
            checkIntegers();
            checkFractions();
            checkLiterals();
            checkExponents();
        }
    }

    private void findStarts() {
        chunk.findNumerals();
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector start = fromArray(LONGS, grammar.scalarStarts, w);
            LongVector sign = fromArray(LONGS, chunk.signs, w).and(start);
            sign.intoArray(chunk.signs, w);
            start.and(fromArray(LONGS, chunk.digits, w).or(sign).not()).intoArray(literals, w);
        }
    }

    /** After any sign comes a digit. */
    private void checkIntegers() {
        long[] signed = afterSign.each(chunk.signs);
        long errors = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector digit = fromArray(LONGS, chunk.digits, w);
            LongVector first =
                    fromArray(LONGS, grammar.scalarStarts, w).and(digit).or(fromArray(LONGS, signed, w));
            errors |= first.and(digit.not()).compare(NE, 0).toLong();
            first.intoArray(firstDigits, w);
            digit.and(first.not()).intoArray(laterDigits, w);
            first.and(fromArray(LONGS, chunk.zeros, w)).intoArray(chunk.zeros, w);
        }
        chunk.errors |= errors;
    }

    /** No digit follows a leading zero, and one must follow a point. What follows the digits must be an exponent. */
    private void checkFractions() {
        long[] integerEnds = afterInteger.each(firstDigits, laterDigits);
        for (int w = 0; w < WORDS; w += STEP) {
            fromArray(LONGS, chunk.points, w)
                    .and(fromArray(LONGS, integerEnds, w))
                    .intoArray(chunk.points, w);
        }
        long[] afterZeros = afterLeadingZero.each(chunk.zeros);
        long[] fractions = afterPoint.each(chunk.points);
        long[] fractionEnds = afterFraction.each(chunk.points, chunk.digits);
        long errors = 0;
        for (int w = 0; w < WORDS; w += STEP) {
            LongVector digit = fromArray(LONGS, chunk.digits, w);
            errors |= fromArray(LONGS, afterZeros, w)
                    .and(digit)
                    .or(fromArray(LONGS, fractions, w).and(digit.not()))
                    .compare(NE, 0)
                    .toLong();
            LongVector ends = fromArray(LONGS, integerEnds, w)
                    .lanewise(XOR, fromArray(LONGS, chunk.points, w))
                    .or(fromArray(LONGS, fractionEnds, w));
            ends.and(fromArray(LONGS, chunk.scalars, w)).intoArray(exponents, w);
        }
        chunk.errors |= errors;
    }

    private void checkLiterals() {
        long errors = 0;
        for (long blocks = Bitmaps.occupied(literals); blocks != 0; blocks &= blocks - 1) {
            int word = Long.numberOfTrailingZeros(blocks);
            for (long starts = literals[word]; starts != 0; starts &= starts - 1) {
                long letters = Swar.word(chunk.text, chunk.offsetOf(word, starts));
                long expected = LITERALS[(int) letters >> 3 & 3];
                int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(expected);
                errors |= ((letters & ~(-1L << bits)) ^ expected) | NOT_AN_END[(int) (letters >>> bits) & 0xFF];
            }
        }
        chunk.errors |= errors;
    }

    private void checkExponents() {
        byte[] text = chunk.text;
        for (long blocks = Bitmaps.occupied(exponents); blocks != 0; blocks &= blocks - 1) {
            int word = Long.numberOfTrailingZeros(blocks);
            for (long starts = exponents[word]; starts != 0; starts &= starts - 1) {
                int e = chunk.offsetOf(word, starts);
                int first = text[e + 1] == '+' || text[e + 1] == '-' ? e + 2 : e + 1;
                int end = first;
                while (end < text.length && text[end] >= '0' && text[end] <= '9') {
                    end++;
                }
                boolean ends = end == text.length || NOT_AN_END[text[end] & 0xFF] == 0;
                chunk.errors |= (text[e] | 0x20) == 'e' && end > first && ends ? 0 : 1;
            }
        }
    }
}
