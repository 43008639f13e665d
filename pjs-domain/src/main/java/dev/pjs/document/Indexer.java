package dev.pjs.document;

import java.util.Arrays;

/**
 * Checks a text against RFC 8259 in one pass, while copying it without white space and filling an {@link Index}.
 *
 * <p>The byte at {@code in[i]} is copied to {@code out[i - shift]}. Copies are made a word or a vector at a time and
 * may overshoot; what follows overwrites the excess.
 */
final class Indexer {
    private static final long TRUE = 0x65757274;
    private static final long FALSE = 0x65736C6166L;
    private static final long NULL = 0x6C6C756E;
    private static final int END = -1;

    // What is kept on the stack for each container that encloses the current one.
    private static final int START = 0;
    private static final int COMMAS = 1;
    private static final int SLOT = 2;
    private static final int NEXT_MARK = 3;
    private static final int LEVEL = 4;

    private final byte[] in;
    private final int textStart;
    private final int maxDepth;
    private final Scanner scanner;
    private final Index.Builder index = new Index.Builder();
    private byte[] out;
    private int shift;
    private int[] stack = new int[4 * LEVEL];
    private int depth;
    private int deepest;

    // The innermost open container: where it starts in the output, or -1 at the top level, and so on.
    private int start = -1;
    private int commas;
    private int slot;
    private int nextMark;

    Indexer(byte[] in, int textStart, int maxDepth, Scanner scanner) {
        this.in = in;
        this.textStart = textStart;
        this.maxDepth = maxDepth;
        this.scanner = scanner;
        this.out = new byte[in.length + Scanner.OVERRUN];
        this.shift = textStart;
    }

    Document run() {
        int i = textStart;
        boolean inObject = false;
        while (true) {
            i = skipSpace(i);
            if (inObject) {
                i = skipSpace(name(i));
            }
            int c = at(i);
            if (c == '"') {
                int from = i - shift;
                i = string(i);
                index.string(from, i - shift);
            } else if (c == '{' || c == '[') {
                open(i, c);
                inObject = c == '{';
                i = skipSpace(i + 1);
                if (at(i) != closer(inObject)) {
                    continue;
                }
            } else {
                i = c > '9' ? literal(i) : number(i);
            }
            // A value has ended. Close containers until a comma announces the next one.
            while (true) {
                i = skipSpace(i);
                if (depth == 0) {
                    return finish(i);
                }
                c = at(i);
                out[i - shift] = (byte) c;
                if (c == ',') {
                    break;
                }
                if (c != closer(inObject)) {
                    throw expected(inObject ? "',' or '}'" : "',' or ']'", i);
                }
                inObject = close(++i - shift);
            }
            comma(++i - shift);
        }
    }

    private int at(int i) {
        return i < in.length ? in[i] & 0xFF : END;
    }

    private static int closer(boolean object) {
        return object ? '}' : ']';
    }

    private int skipSpace(int i) {
        return i < in.length && in[i] > ' ' ? i : dropSpace(i);
    }

    private int dropSpace(int from) {
        int i = from;
        for (int c = at(i); c == ' ' || c == '\n' || c == '\r' || c == '\t'; c = at(i)) {
            // After a line break comes indentation, after anything else usually a token.
            i = c == '\n' ? scanner.skipSpaces(in, i + 1) : i + 1;
        }
        shift += i - from;
        return i;
    }

    private void open(int i, int bracket) {
        int top = depth * LEVEL;
        if (depth == deepest) {
            deepen(i);
        }
        stack[top + START] = start;
        stack[top + COMMAS] = commas;
        stack[top + SLOT] = slot;
        stack[top + NEXT_MARK] = nextMark;
        depth++;
        start = i - shift;
        commas = 0;
        slot = index.reserve();
        nextMark = start + Index.MARK_SPACING;
        out[start] = (byte) bracket;
    }

    private void deepen(int i) {
        if (depth == maxDepth) {
            throw new LimitExceededException(
                    Position.of(in, textStart, i) + ": the document is nested too deeply", "max_depth", maxDepth);
        }
        if (++deepest * LEVEL > stack.length) {
            stack = Arrays.copyOf(stack, stack.length * 2);
        }
    }

    /** Closes the innermost container, and says whether the one around it is an object. */
    private boolean close(int end) {
        index.container(slot, start, end, commas + 1);
        int top = --depth * LEVEL;
        start = stack[top + START];
        commas = stack[top + COMMAS];
        slot = stack[top + SLOT];
        nextMark = stack[top + NEXT_MARK];
        return start >= 0 && out[start] == '{';
    }

    private void comma(int childStart) {
        commas++;
        if (childStart >= nextMark) {
            index.mark(childStart, start, commas);
            nextMark = childStart + Index.MARK_SPACING;
        }
    }

    private int name(int from) {
        if (at(from) != '"') {
            throw expected("a member name in double quotes", from);
        }
        int i = skipSpace(string(from));
        if (at(i) != ':') {
            throw expected("':'", i);
        }
        out[i - shift] = ':';
        return i + 1;
    }

    private int string(int quote) {
        out[quote - shift] = '"';
        int i = scanner.copyText(in, quote + 1, out, shift);
        if (at(i) != '"') {
            i = restOfString(i);
        }
        out[i - shift] = '"';
        return i + 1;
    }

    /** Continues a string at its first byte that is not plain text, and returns the offset of its closing quote. */
    private int restOfString(int from) {
        int i = from;
        for (int c = at(i); c != '"'; c = at(i)) {
            if (c >= 0x80) {
                i = beyondAscii(i);
            } else if (c == '\\') {
                i = escape(i);
            } else {
                throw expected(c == END ? "'\"' to end the string" : "an escape in place of a control character", i);
            }
            i = scanner.copyText(in, i, out, shift);
        }
        return i;
    }

    private int escape(int backslash) {
        int c = at(backslash + 1);
        out[backslash - shift] = '\\';
        out[backslash + 1 - shift] = (byte) c;
        if (c != 'u') {
            if (JsonStrings.unescape(c) < 0) {
                throw expected("one of \" \\ / b f n r t u after a backslash", backslash + 1);
            }
            return backslash + 2;
        }
        for (int i = backslash + 2; i < backslash + 6; i++) {
            if (JsonStrings.hexDigit(at(i)) < 0) {
                throw expected("four hexadecimal digits after \\u", i);
            }
            out[i - shift] = in[i];
        }
        return backslash + 6;
    }

    /** Copies at least one character that is not ASCII. */
    private int beyondAscii(int from) {
        int i = from;
        while (i <= in.length - Long.BYTES) {
            long word = Words.get(in, i);
            Words.set(out, i - shift, word);
            if (Utf8.beginsWithPlainTriple(word)) {
                i += 3;
            } else if (Utf8.beginsWithPlainPair(word)) {
                i += 2;
            } else {
                break;
            }
        }
        return i > from ? i : unusualCharacter(i);
    }

    private int unusualCharacter(int i) {
        int codePoint = Utf8.decode(in, i);
        if (codePoint < 0) {
            throw expected("UTF-8", i);
        }
        int length = Utf8.length(codePoint);
        if (!JsonStrings.isLineSeparator(codePoint)) {
            System.arraycopy(in, i, out, i - shift, length);
            return i + length;
        }
        // F1: escaping these here, once, lets frames be plain copies.
        byte[] escape = JsonStrings.escapeOf((char) codePoint);
        int to = i - shift;
        shift -= escape.length - length;
        if (out.length < in.length - shift + Scanner.OVERRUN) {
            out = Arrays.copyOf(out, out.length + in.length / 16 + escape.length);
        }
        System.arraycopy(escape, 0, out, to, escape.length);
        return i + length;
    }

    private int number(int from) {
        int i = from;
        if (at(i) == '-') {
            out[i++ - shift] = '-';
        }
        int first = at(i);
        int end = digits(i, i == from ? "a value" : "a digit");
        if (first == '0' && end > i + 1) {
            throw expected("no digit after a leading zero", i + 1);
        }
        i = end;
        if (at(i) == '.') {
            out[i - shift] = '.';
            i = digits(i + 1, "a digit after the decimal point");
        }
        return (at(i) | 0x20) == 'e' ? exponent(i) : i;
    }

    private int exponent(int from) {
        int i = from;
        out[i - shift] = in[i];
        if (at(++i) == '+' || at(i) == '-') {
            out[i - shift] = in[i];
            i++;
        }
        return digits(i, "a digit in the exponent");
    }

    private int digits(int from, String expectation) {
        int i = from;
        long others;
        do {
            long word = word(i);
            Words.set(out, i - shift, word);
            others = Words.nonDigits(word);
            i += Words.first(others);
        } while (others == 0);
        if (i == from) {
            throw expected(expectation, i);
        }
        return i;
    }

    private int literal(int i) {
        long word = word(i);
        Words.set(out, i - shift, word);
        long four = word & 0xFFFFFFFFL;
        if (four == NULL || four == TRUE) {
            return i + 4;
        }
        if ((word & 0xFFFFFFFFFFL) == FALSE) {
            return i + 5;
        }
        throw expected("a value", i);
    }

    /** Eight bytes of input, with zeros past its end. */
    private long word(int i) {
        return i <= in.length - Long.BYTES ? Words.get(in, i) : lastWord(i);
    }

    private long lastWord(int from) {
        long word = 0;
        for (int i = in.length - 1; i >= from; i--) {
            word = word << 8 | (in[i] & 0xFF);
        }
        return word;
    }

    private Document finish(int i) {
        if (i < in.length) {
            throw expected(SyntaxErrors.END_OF_DOCUMENT, i);
        }
        return new Document(index.build(out, i - shift), deepest);
    }

    private InvalidJsonException expected(String expectation, int i) {
        JsonPointer inside = JsonPointer.ROOT;
        for (int level = 1; level < depth; level++) {
            int parent = stack[level * LEVEL + START];
            int child = level + 1 < depth ? stack[(level + 1) * LEVEL + START] : start;
            inside = out[parent] == '['
                    ? inside.child(stack[level * LEVEL + COMMAS])
                    : inside.child(JsonStrings.nameBefore(out, child));
        }
        return new SyntaxErrors(in, textStart, i).expected(expectation, inside);
    }
}
