package dev.pjs.frame;

import dev.pjs.document.Document;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Instructions that write frames: a few literal bytes, a range of the document, and so on. A plan is one tape, so it
 * costs a few bytes for each cut and nothing for the data between.
 *
 * <pre>
 * 1..127   that many literal bytes follow
 * -1..-127 copy that many bytes, from a 16-bit distance past the end of the previous copy
 * 0        copy: a 32-bit offset and a 32-bit length follow
 * </pre>
 */
final class Tape {
    private static final int LONGEST = Byte.MAX_VALUE;
    private static final int NONE = -1;

    private byte[] code = new byte[128];
    private int length;
    private int output;

    /** Where the count of the last instruction is, if that is a literal. */
    private int literal = NONE;

    private int copyEnd = NONE;

    /** The length of the instructions. */
    int length() {
        return length;
    }

    /** How many bytes the instructions since the last {@link #cut} write. */
    int output() {
        return output;
    }

    Tape put(char ascii) {
        continueLiteral(1);
        code[literal]++;
        code[length++] = (byte) ascii;
        output++;
        return this;
    }

    Tape put(byte[] bytes) {
        for (int done = 0; done < bytes.length; ) {
            continueLiteral(Math.min(bytes.length - done, LONGEST));
            int count = Math.min(bytes.length - done, LONGEST - code[literal]);
            System.arraycopy(bytes, done, code, length, count);
            code[literal] = (byte) (code[literal] + count);
            length += count;
            done += count;
        }
        output += bytes.length;
        return this;
    }

    Tape put(int number) {
        int unit = 1;
        while (number / unit >= 10) {
            unit *= 10;
        }
        for (; unit > 0; unit /= 10) {
            put((char) ('0' + number / unit % 10));
        }
        return this;
    }

    /** A string whose text is escaped already. */
    Tape putQuoted(byte[] text) {
        return put('"').put(text).put('"');
    }

    Tape copy(int from, int to) {
        int count = to - from;
        if (count == 0) {
            return this;
        }
        reserve(9);
        int distance = from - copyEnd;
        if (copyEnd != NONE && count <= LONGEST && distance == (short) distance) {
            code[length++] = (byte) -count;
            code[length++] = (byte) (distance >> 8);
            code[length++] = (byte) distance;
        } else {
            code[length++] = 0;
            putInt(from);
            putInt(count);
        }
        literal = NONE;
        copyEnd = to;
        output += count;
        return this;
    }

    /** Moves all of another tape to the end of this one. */
    Tape take(Tape other) {
        reserve(other.length);
        System.arraycopy(other.code, 0, code, length, other.length);
        length += other.length;
        output += other.output;
        literal = NONE;
        copyEnd = NONE;
        other.length = 0;
        other.cut();
        return this;
    }

    /** Ends a frame: what follows can be played without what came before. */
    void cut() {
        output = 0;
        literal = NONE;
        copyEnd = NONE;
    }

    byte[] toByteArray() {
        return Arrays.copyOf(code, length);
    }

    /** Carries out all the instructions, of which none may have been cut off, and forgets them. */
    byte[] playAll(Document source) {
        byte[] bytes = new byte[output];
        play(code, 0, length, source, bytes, 0);
        length = 0;
        cut();
        return bytes;
    }

    /** Carries out the instructions from one cut to another. */
    static void play(byte[] code, int from, int to, Document source, byte[] destination, int offset) {
        int out = offset;
        int copyEnd = 0;
        for (int i = from; i < to; ) {
            int count = code[i++];
            if (count > 0) {
                System.arraycopy(code, i, destination, out, count);
                i += count;
            } else {
                int start;
                if (count < 0) {
                    count = -count;
                    start = copyEnd + (code[i] << 8 | (code[i + 1] & 0xFF));
                    i += 2;
                } else {
                    start = intAt(code, i);
                    count = intAt(code, i + 4);
                    i += 8;
                }
                source.copyTo(start, destination, out, count);
                copyEnd = start + count;
            }
            out += count;
        }
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private void continueLiteral(int count) {
        reserve(count + 1);
        if (literal == NONE || code[literal] == LONGEST) {
            literal = length;
            code[length++] = 0;
        }
    }

    private void putInt(int value) {
        for (int shift = 24; shift >= 0; shift -= 8) {
            code[length++] = (byte) (value >> shift);
        }
    }

    private static int intAt(byte[] code, int i) {
        return code[i] << 24 | (code[i + 1] & 0xFF) << 16 | (code[i + 2] & 0xFF) << 8 | (code[i + 3] & 0xFF);
    }

    private void reserve(int count) {
        if (count > code.length - length) {
            code = Arrays.copyOf(code, Math.addExact(length, Math.max(count, length)));
        }
    }
}
