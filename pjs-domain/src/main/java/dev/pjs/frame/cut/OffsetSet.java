package dev.pjs.frame.cut;

import java.util.Arrays;
import java.util.BitSet;

/** A set of offsets that only grows: a bit for each, and a summary by which a search crosses 4096 of them in a step. */
final class OffsetSet {
    private static final int SHIFT = 6;

    /** The last word stays empty, and ends every search for a gap. */
    private final long[] words;

    private final BitSet wordsWithAny = new BitSet();

    /** Only those that one range covered whole. A search looks into the others. */
    private final BitSet fullWords = new BitSet();

    OffsetSet(int size) {
        words = new long[(size >> SHIFT) + 2];
    }

    boolean contains(int offset) {
        return ((words[offset >> SHIFT] >>> offset) & 1) != 0; // a shift of a long counts modulo 64
    }

    void add(int from, int to) {
        if (from >= to) {
            return;
        }
        int first = from >> SHIFT;
        int last = (to - 1) >> SHIFT;
        long head = -1L << from;
        long tail = -1L >>> -to;
        if (first == last) {
            words[first] |= head & tail;
            wordsWithAny.set(first);
        } else {
            words[first] |= head;
            words[last] |= tail;
            Arrays.fill(words, first + 1, last, -1L);
            fullWords.set(first + 1, last);
            wordsWithAny.set(first, last + 1);
        }
    }

    /** The first member at or after an offset. There must be one. */
    int next(int from) {
        int index = from >> SHIFT;
        long members = words[index] & (-1L << from);
        if (members == 0) {
            index = wordsWithAny.nextSetBit(index + 1);
            members = words[index];
        }
        return (index << SHIFT) + Long.numberOfTrailingZeros(members);
    }

    /** The last member before an offset. There must be one. */
    int previous(int before) {
        int index = before >> SHIFT;
        long members = words[index] & ~(-1L << before);
        if (members == 0) {
            index = wordsWithAny.previousSetBit(index - 1);
            members = words[index];
        }
        return (index << SHIFT) + Long.SIZE - 1 - Long.numberOfLeadingZeros(members);
    }

    /** Whether every offset of a range is a member. Looks no further than the range. */
    boolean containsAll(int from, int to) {
        int index = from >> SHIFT;
        long gaps = ~words[index] & (-1L << from);
        while (gaps == 0 && index < to >> SHIFT) {
            gaps = ~words[++index];
        }
        return (index << SHIFT) + Long.numberOfTrailingZeros(gaps) >= to;
    }

    /** The first offset from this one on that is not a member. */
    int nextGap(int from) {
        int index = from >> SHIFT;
        long gaps = ~words[index] & (-1L << from);
        while (gaps == 0) {
            index = fullWords.nextClearBit(index + 1);
            gaps = ~words[index];
        }
        return (index << SHIFT) + Long.numberOfTrailingZeros(gaps);
    }
}
