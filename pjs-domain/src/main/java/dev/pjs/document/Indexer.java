package dev.pjs.document;

import dev.pjs.internal.Swar;
import dev.pjs.internal.TextPosition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks a text against RFC 8259 in one pass, while dropping its white space and filling an {@link Index}.
 *
 * <p>It works in place on one padded copy. A minified text is never written to. In any other, each range between two
 * runs of white space is moved down over all the space before it, so offset {@code i} ends up at {@code i - shift}.
 */
final class Indexer {
    private static final int TRUE = 0x65757274;
    private static final int FALS = 0x736C6166;
    private static final int NULL = 0x6C6C756E;

    // What the stack keeps of each open container.
    private static final int START = 0;
    private static final int SLOT = 1;
    private static final int PARENT_COMMAS = 2;
    private static final int PARENT_NEXT_MARK = 3;
    private static final int PARENT_CLOSER = 4;
    private static final int LEVEL = 5;

    private final byte[] source;
    private final byte[] text;
    private final int length;
    private final Scanner scanner;
    private final @Nullable StringStops stops;
    private final int textStart;
    private final int maxDepth;
    private final Index.Builder index;
    private int[] stack = new int[4 * LEVEL];
    private int depth;
    private int deepest;
    private int shift;

    /** Where the range begins that has not been moved down yet. */
    private int unmoved;

    private boolean hasLineSeparator;

    // Of the innermost container.
    private int commas;
    private int nextMark;

    Indexer(byte[] source, int textStart, int maxDepth, Scanner scanner) {
        this(source, Arrays.copyOf(source, source.length + Index.PADDING), textStart, maxDepth, scanner);
    }

    /** Takes over a text that has its padding already. Errors tell places in the source. */
    Indexer(byte[] source, byte[] text, int textStart, int maxDepth, Scanner scanner) {
        this.source = source;
        this.text = text;
        this.length = text.length - Index.PADDING;
        this.scanner = scanner;
        this.stops = scanner.findStops(text, length);
        this.textStart = textStart;
        this.maxDepth = maxDepth;
        this.index = new Index.Builder(length);
        this.shift = textStart;
        this.unmoved = textStart;
    }

    Document run() {
        byte[] text = this.text;
        StringStops stops = this.stops;
        int i = textStart;
        int closer = 0;
        while (true) {
            int c = text[i];
            if (c <= ' ') {
                i = dropSpace(i);
                c = text[i];
            }
            if (closer == '}') {
                if (c != '"') {
                    throw expected("a member name in double quotes", i);
                }
                i = skipText(text, stops, i + 1);
                if (text[i] != '"' || text[i + 1] != ':') {
                    i = restOfName(i) - 1;
                }
                i += 2;
                c = text[i];
                if (c <= ' ') {
                    i = dropSpace(i);
                    c = text[i];
                }
            }
            if (c == '"') {
                int quote = i;
                i = skipText(text, stops, i + 1);
                if (text[i] != '"') {
                    i = restOfString(i);
                }
                if (++i - quote >= Index.LARGE) {
                    index.string(quote - shift, i - shift);
                }
            } else if (c <= '9') {
                i = number(text, i, c);
            } else if ((c | 0x20) == '{') { // '[' differs from '{' in one bit
                open(i++, closer);
                closer = c + 2; // and each is two before its closing bracket
                if (text[i] <= ' ') {
                    i = dropSpace(i);
                }
                if (text[i] != closer) {
                    continue;
                }
            } else {
                i = literal(text, i);
            }
            // A value has ended. Close containers until a comma announces the next one.
            for (c = text[i]; c != ',' || closer == 0; c = text[i]) {
                if (closer == 0) {
                    return finish(dropSpace(i));
                } else if (c == closer) {
                    closer = close(++i - shift);
                } else if (isSpace(c)) {
                    i = dropSpace(i);
                } else {
                    throw expected(closer == '}' ? "',' or '}'" : "',' or ']'", i);
                }
            }
            commas++;
            if (++i - shift >= nextMark) {
                mark(i - shift);
            }
        }
    }

    /** The offset of the next byte in a string that needs a look. */
    private static int skipText(byte[] text, @Nullable StringStops stops, int from) {
        return stops == null ? Swar.skipText(text, from) : stops.next(from);
    }

    private static boolean isSpace(int c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t';
    }

    /** Skips any white space here, and moves the range before it down. */
    private int dropSpace(int from) {
        byte[] text = this.text;
        int i = from;
        int c = text[i];
        do {
            if (c == '\n') {
                i = Swar.skipSpaces(text, i + 1);
            } else if (isSpace(c)) {
                i++;
            } else {
                break;
            }
            c = text[i];
        } while (c <= ' ');
        // A whole block is quicker than an exact length, once the gap is wide enough to take the excess.
        if (from - unmoved <= Swar.BLOCK && shift >= Swar.BLOCK) {
            Swar.moveBlock(text, unmoved, unmoved - shift);
        } else if (shift > 0) {
            System.arraycopy(text, unmoved, text, unmoved - shift, from - unmoved);
        }
        unmoved = i;
        shift += i - from;
        return i;
    }

    private void open(int i, int parentCloser) {
        if (depth == deepest) {
            deepen(i);
        }
        int[] stack = this.stack;
        int top = depth++ * LEVEL;
        stack[top + START] = i - shift;
        stack[top + SLOT] = index.reserve();
        stack[top + PARENT_COMMAS] = commas;
        stack[top + PARENT_NEXT_MARK] = nextMark;
        stack[top + PARENT_CLOSER] = parentCloser;
        commas = 0;
        nextMark = i - shift + Index.MARK_SPACING;
    }

    private void deepen(int i) {
        if (depth == maxDepth) {
            throw new LimitExceededException(
                    TextPosition.START.after(source, textStart, i) + ": the document is nested too deeply",
                    "max_depth",
                    maxDepth);
        }
        if (++deepest * LEVEL > stack.length) {
            stack = Arrays.copyOf(stack, stack.length * 2);
        }
    }

    /** Closes the innermost container, and returns the bracket that will close the one around it, or 0. */
    private int close(int end) {
        int[] stack = this.stack;
        int top = --depth * LEVEL;
        index.container(stack[top + SLOT], stack[top + START], end, commas + 1);
        commas = stack[top + PARENT_COMMAS];
        nextMark = stack[top + PARENT_NEXT_MARK];
        return stack[top + PARENT_CLOSER];
    }

    private void mark(int childStart) {
        index.mark(childStart, stack[(depth - 1) * LEVEL + START], commas);
        nextMark = childStart + Index.MARK_SPACING;
    }

    /** Continues a name at its first byte that is not plain text, and returns the offset of its colon. */
    private int restOfName(int from) {
        int i = dropSpace(restOfString(from) + 1);
        if (text[i] != ':') {
            throw expected("':'", i);
        }
        return i;
    }

    /** Continues a string at its first byte that is not plain text, and returns the offset of its closing quote. */
    private int restOfString(int from) {
        byte[] text = this.text;
        int i = from;
        for (int c = text[i]; c != '"'; c = text[i]) {
            if (c < 0) {
                i = beyondAscii(i);
            } else if (c == '\\') {
                i = escape(i);
            } else {
                throw expected(i == length ? "'\"' to end the string" : "an escape in place of a control character", i);
            }
            i = skipText(text, stops, i);
        }
        return i;
    }

    private int escape(int backslash) {
        int c = text[backslash + 1];
        if (c != 'u') {
            if (JsonStrings.unescape(c) < 0) {
                throw expected("one of \" \\ / b f n r t u after a backslash", backslash + 1);
            }
            return backslash + 2;
        }
        for (int i = backslash + 2; i < backslash + 6; i++) {
            if (JsonStrings.hexDigit(text[i]) < 0) {
                throw expected("four hexadecimal digits after \\u", i);
            }
        }
        return backslash + 6;
    }

    /** Skips characters that are not ASCII. */
    private int beyondAscii(int from) {
        byte[] text = this.text;
        for (int i = from; ; ) {
            long word = Swar.word(text, i);
            if (Utf8.beginsWithPlainTriple(word)) {
                i += 3;
            } else if (Utf8.beginsWithPlainPair(word)) {
                i += 2;
            } else if ((byte) word >= 0) {
                return i;
            } else {
                i = unusualCharacter(i);
            }
        }
    }

    private int unusualCharacter(int i) {
        int codePoint = Utf8.decode(text, i);
        if (codePoint < 0) {
            throw expected("UTF-8", i);
        }
        hasLineSeparator |= JsonStrings.isLineSeparator(codePoint);
        return i + Utf8.length(codePoint);
    }

    private int number(byte[] text, int from, int first) {
        int start = first == '-' ? from + 1 : from;
        int i = Swar.skipDigits(text, start);
        if (i == start || (text[start] == '0' && i > start + 1)) {
            throw i > start
                    ? expected("no digit after a leading zero", start + 1)
                    : expected(i == from ? "a value" : "a digit", i);
        }
        int c = text[i];
        if (c == '.') {
            start = i + 1;
            i = Swar.skipDigits(text, start);
            if (i == start) {
                throw expected("a digit after the decimal point", i);
            }
            c = text[i];
        }
        return (c | 0x20) == 'e' ? exponent(i + 1) : i;
    }

    private int exponent(int from) {
        int start = text[from] == '+' || text[from] == '-' ? from + 1 : from;
        int end = Swar.skipDigits(text, start);
        if (end == start) {
            throw expected("a digit in the exponent", end);
        }
        return end;
    }

    private int literal(byte[] text, int i) {
        int letters = (int) Swar.word(text, i);
        if (letters == NULL || letters == TRUE) {
            return i + 4;
        } else if (letters == FALS && text[i + 4] == 'e') {
            return i + 5;
        }
        throw expected("a value", i);
    }

    private Document finish(int i) {
        if (i < length) {
            throw expected(SyntaxErrors.END_OF_DOCUMENT, i);
        }
        if (hasLineSeparator) {
            // F1: escaping these here, once, lets frames be plain copies. They are rare enough to index again.
            return scanner.index(JsonStrings.escapeLineSeparators(text, i - shift), 0, maxDepth);
        }
        return new Document(index.build(text, i - shift), deepest);
    }

    private InvalidJsonException expected(String expectation, int i) {
        System.arraycopy(text, unmoved, text, unmoved - shift, Math.min(i, length) - unmoved);
        JsonPointer inside = JsonPointer.ROOT;
        for (int level = LEVEL; level < depth * LEVEL; level += LEVEL) {
            inside = stack[level + PARENT_CLOSER] == ']'
                    ? inside.child(stack[level + PARENT_COMMAS])
                    : inside.child(JsonStrings.nameBefore(text, stack[level + START]));
        }
        return new SyntaxErrors(source, textStart, i).expected(expectation, inside);
    }
}
