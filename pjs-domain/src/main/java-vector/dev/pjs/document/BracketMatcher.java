package dev.pjs.document;

import static dev.pjs.document.Bitmaps.WORDS;

import java.util.Arrays;

/**
 * Matches the brackets of one {@link Chunk} after another, and fills the {@link Index}. It visits no name and no value: an
 * object must have a colon for each child and an array none, and counting bits shows that.
 *
 * <p>Offsets are those of the minified text. A <em>tally</em> has a number of commas in its low half and of colons in its high.
 */
final class BracketMatcher {
    // What the stack keeps of each container around the innermost.
    private static final int START_AND_CLOSER = 0;
    private static final int TALLY = 1;
    private static final int SLOT_AND_MARK = 2;
    private static final int LEVEL = 3;

    private final Chunk chunk;
    private final NestingOffsets stops;
    private final Index.Builder index;
    private final int maxDepth;
    private long[] stack = new long[16 * LEVEL];
    private int top;
    private int deepest;

    // Of all the text so far.
    private int length;
    private long total;

    // Of the innermost container.
    private int start;
    private int closer;
    private int nextMark = Integer.MAX_VALUE;

    /** What to take from the text's tally to get that container's own. */
    private long origin;

    BracketMatcher(Chunk chunk, NestingOffsets stops, int bytes, int maxDepth) {
        this.chunk = chunk;
        this.stops = stops;
        this.index = new Index.Builder(bytes);
        this.maxDepth = maxDepth;
    }

    /** Whether the text may end here: after a value, with all closed, and no comma or colon beside the root. */
    boolean isClosed() {
        return length > 0 && top == 0 && total == origin;
    }

    int length() {
        return length;
    }

    Document document(byte[] minified) {
        return new Document(index.build(minified, length), deepest / LEVEL);
    }

    void follow() {
        long[] blanks = chunk.blanks;
        long[] commas = chunk.commas;
        long[] colons = chunk.colons;
        long[] bitmap = stops.bitmap;
        int before = length;
        long sum = total;
        for (int word = 0; word < WORDS; word++) {
            for (long rest = bitmap[word]; rest != 0; rest &= rest - 1) {
                long earlier = ~rest & (rest - 1);
                int offset = before + Long.bitCount(~blanks[word] & earlier);
                long tally = sum + tally(commas[word] & earlier, colons[word] & earlier);
                int c = chunk.text[chunk.offsetOf(word, rest)];
                if ((c | 0x20) == '{') { // '[' differs from '{' in one bit
                    open(offset, c, tally);
                } else if (c == closer) {
                    close(offset, tally);
                } else if (c == '"') {
                    index.string(before - stops.reach(word), offset + 1);
                } else if (c == ',') {
                    markIfDue(offset + 1, tally);
                } else {
                    chunk.errors = 1;
                }
            }
            before += Long.bitCount(~blanks[word]);
            sum += tally(commas[word], colons[word]);
        }
        length = before;
        total = sum;
    }

    private static long tally(long commas, long colons) {
        return Long.bitCount(commas) + ((long) Long.bitCount(colons) << 32);
    }

    private void open(int offset, int opener, long tally) {
        if (top == deepest) {
            deepen();
        }
        stack[top + START_AND_CLOSER] = (long) start << 32 | closer;
        stack[top + TALLY] = tally - origin;
        stack[top + SLOT_AND_MARK] = (long) index.reserve() << 32 | nextMark;
        top += LEVEL;
        start = offset;
        closer = opener + 2; // each closing bracket is two past its opening one
        origin = tally;
        nextMark = offset + Index.MARK_SPACING;
    }

    private void deepen() {
        deepest += LEVEL;
        if (deepest > stack.length) {
            stack = Arrays.copyOf(stack, stack.length * 2);
        }
        chunk.errors |= deepest / LEVEL > maxDepth ? 1 : 0;
    }

    private void close(int offset, long tally) {
        int children = (int) (tally - origin) + 1;
        int ifObject = -(closer >> 5 & 1);
        int unlessEmpty = (start + 1 - offset) >> 31;
        chunk.errors |= ((tally - origin) >>> 32) ^ (children & ifObject & unlessEmpty);
        top -= LEVEL;
        long startAndCloser = stack[top + START_AND_CLOSER];
        long slotAndMark = stack[top + SLOT_AND_MARK];
        origin = tally - stack[top + TALLY];
        index.container((int) (slotAndMark >>> 32), start, offset + 1, children);
        start = (int) (startAndCloser >>> 32);
        closer = (int) startAndCloser;
        nextMark = (int) slotAndMark;
        // If no comma comes next, this mark lies past its container, where none is sought.
        markIfDue(offset + 2, tally);
    }

    /** The tally is that before the child's comma. */
    private void markIfDue(int child, long tally) {
        if (child >= nextMark) {
            index.mark(child, start, (int) (tally - origin) + 1);
            nextMark = child + Index.MARK_SPACING;
        }
    }
}
