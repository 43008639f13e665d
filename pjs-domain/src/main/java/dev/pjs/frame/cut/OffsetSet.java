package dev.pjs.frame.cut;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A set of offsets that only grows: a bit for each, and a summary by which a search crosses any distance in a few steps. */
final class OffsetSet {
    private static final int SHIFT = 6;
    private static final int MIN_NOTED_FULL_WORDS = 16;
    private static final int MAX_UNSUMMARIZED_WORDS = 16;

    /** The last word stays empty, and ends every search for a gap. */
    private final long[] words;

    /** The indexes of the words that are not empty. A small set has none, and is searched word by word. */
    private final @Nullable OffsetSet wordsWithAny;

    /** Only those that one long range covered whole. A search looks into the others. */
    private final BitSet fullWords = new BitSet();

    OffsetSet(int size) {
        words = new long[(size >> SHIFT) + 2];
        wordsWithAny = words.length > MAX_UNSUMMARIZED_WORDS ? new OffsetSet(words.length) : null;
    }

    boolean contains(int offset) {
        return ((words[offset >> SHIFT] >>> offset) & 1) != 0; // a shift of a long counts modulo 64
    }

    void add(int offset) {
        addToWord(offset >> SHIFT, 1L << offset);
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
            addToWord(first, head & tail);
            return;
        }
        addToWord(first, head);
        addToWord(last, tail);
        if (last - first > 1) {
            fill(first + 1, last);
        }
    }

    private void addToWord(int index, long members) {
        long before = words[index];
        words[index] = before | members;
        if (before == 0 && wordsWithAny != null) {
            wordsWithAny.add(index);
        }
    }

    private void fill(int fromWord, int toWord) {
        Arrays.fill(words, fromWord, toWord, -1L);
        if (toWord - fromWord >= MIN_NOTED_FULL_WORDS) {
            fullWords.set(fromWord, toWord);
        }
        if (wordsWithAny != null) {
            wordsWithAny.add(fromWord, toWord);
        }
    }

    /** The first member at or after an offset. There must be one. */
    int next(int from) {
        int index = from >> SHIFT;
        long members = words[index] & (-1L << from);
        while (members == 0) {
            index = wordsWithAny == null ? index + 1 : wordsWithAny.next(index + 1);
            members = words[index];
        }
        return (index << SHIFT) + Long.numberOfTrailingZeros(members);
    }

    /** The last member before an offset. There must be one. */
    int previous(int before) {
        int index = before >> SHIFT;
        long members = words[index] & ~(-1L << before);
        while (members == 0) {
            index = wordsWithAny == null ? index - 1 : wordsWithAny.previous(index);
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
