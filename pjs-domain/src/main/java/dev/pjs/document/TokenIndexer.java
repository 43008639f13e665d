package dev.pjs.document;

import dev.pjs.internal.Internal;
import dev.pjs.internal.Swar;
import java.util.Arrays;
import java.util.List;

/**
 * Fills an {@link Index} from what a JSON generator reports while it writes minified text, so that the text need not be
 * parsed again. The generator answers for the syntax of each token that it reports. Whenever anything else may have been
 * written, the reports are dropped, and the text is checked and indexed like any other.
 *
 * <p>A {@code position} is the number of bytes written before a token, and before the comma or colon that precedes it.
 */
@Internal
public final class TokenIndexer {
    private static final long HIGH_BITS = 0x8080808080808080L;

    // What the stack keeps of each container around the innermost one.
    private static final int START = 0;
    private static final int SLOT = 1;
    private static final int VALUES = 2;
    private static final int NAMES = 3;
    private static final int NEXT_MARK = 4;
    private static final int LEVEL = 5;

    private final Index.Builder index = new Index.Builder(0);
    private int[] stack = new int[4 * LEVEL];
    private int depth;
    private int deepest;
    private boolean isComplete = true;

    /** Where some name or string begins, or -1. A generator can be set to use another quote. */
    private int quote = -1;

    // Of the innermost container. One that has names is an object.
    private int start;
    private int slot;
    private int values;
    private int names;
    private int nextMark = Integer.MAX_VALUE;

    /** Says that the text may hold something that was not reported. */
    public void distrust() {
        isComplete = false;
    }

    public void name(int position) {
        quote = child(position, names++);
    }

    /** Reports a number, a boolean or null, or begins another value. Returns the offset of its first byte. */
    public int value(int position) {
        if (names > 0) {
            values++;
            return position + 1;
        }
        return child(position, values++);
    }

    /** Reports a string, from {@link #value} to its end. */
    public void string(int from, int end) {
        if (end - from >= Index.LARGE) {
            index.string(from, end);
        }
        quote = from;
    }

    public void open(int position) {
        int from = value(position);
        int top = depth++ * LEVEL;
        deepest = Math.max(deepest, depth);
        if (top == stack.length) {
            stack = Arrays.copyOf(stack, 2 * top);
        }
        stack[top + START] = start;
        stack[top + SLOT] = slot;
        stack[top + VALUES] = values;
        stack[top + NAMES] = names;
        stack[top + NEXT_MARK] = nextMark;
        start = from;
        slot = index.reserve();
        values = 0;
        names = 0;
        nextMark = from + Index.MARK_SPACING;
    }

    /**
     * Reports the end of the innermost container. The generator's own depth and count of its values, which it keeps for
     * all that it writes, show whether a token was not reported.
     */
    public void close(int end, boolean isObject, int generatorDepth, int generatorCount) {
        isComplete &= depth == generatorDepth && values == generatorCount && names == (isObject ? values : 0);
        if (depth == 0) {
            return;
        }
        index.container(slot, start, end, values);
        int top = --depth * LEVEL;
        start = stack[top + START];
        slot = stack[top + SLOT];
        values = stack[top + VALUES];
        names = stack[top + NAMES];
        nextMark = stack[top + NEXT_MARK];
    }

    /**
     * The document, from all the pieces of its text.
     *
     * @param generatorCount how many values the generator has written outside all containers
     * @throws InvalidJsonException if the text had to be checked, and is not JSON
     * @throws LimitExceededException if it is too large or too deep
     */
    public Document finish(List<byte[]> pieces, int generatorCount, Limits limits) {
        int length = pieces.stream().mapToInt(piece -> piece.length).sum();
        limits.checkSize(length);
        if (!isComplete || depth != 0 || values != 1 || generatorCount != 1 || deepest > limits.maxDepth()) {
            return Document.of(join(pieces, length), limits);
        }
        byte[] text = join(pieces, length + Index.PADDING);
        if ((quote >= 0 && text[quote] != '"') || !isPlainUtf8(text, length)) {
            return Document.of(Arrays.copyOf(text, length), limits);
        }
        return new Document(index.build(text, length), deepest);
    }

    private int child(int position, int childIndex) {
        if (childIndex == 0) {
            return position;
        }
        int from = position + 1;
        if (from >= nextMark) {
            index.mark(from, start, childIndex);
            nextMark = from + Index.MARK_SPACING;
        }
        return from;
    }

    private static byte[] join(List<byte[]> pieces, int capacity) {
        byte[] text = new byte[capacity];
        int end = 0;
        for (byte[] piece : pieces) {
            System.arraycopy(piece, 0, text, end, piece.length);
            end += piece.length;
        }
        return text;
    }

    /** Whether a padded text is UTF-8 without the line separators, which a document holds only as escapes (F1). */
    private static boolean isPlainUtf8(byte[] text, int length) {
        for (int i = 0; i < length; ) {
            long word = Swar.word(text, i);
            if (((word | Swar.word(text, i + 8) | Swar.word(text, i + 16) | Swar.word(text, i + 24)) & HIGH_BITS)
                    == 0) {
                i += 32;
            } else if ((byte) word >= 0) {
                i += Swar.first(word & HIGH_BITS);
            } else {
                int codePoint = Utf8.decode(text, i);
                if (codePoint < 0 || JsonStrings.isLineSeparator(codePoint)) {
                    return false;
                }
                i += Utf8.length(codePoint);
            }
        }
        return true;
    }
}
