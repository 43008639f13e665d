package dev.pjs.frame.wire;

import dev.pjs.document.Document;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Instructions that write frames: a few literal bytes, a range of the document, and so on. A plan is one instruction list, so it
 * costs a few bytes for each cut and nothing for the data between.
 *
 * <pre>
 * 1..127   that many literal bytes follow
 * -1..-127 copy that many bytes, from a 16-bit distance past the end of the previous copy
 * 0        copy: a 32-bit offset and a 32-bit length follow
 * </pre>
 */
public final class CopyInstructions {
    private static final int MAX_SHORT_LENGTH = Byte.MAX_VALUE;
    private static final int NONE = -1;
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final byte[] NULL = bytes("null");
    private static final int NULL_AS_INT = intAt(NULL, 0);

    private byte[] code = new byte[128];
    private int length;
    private int output;

    /** Where the count of the last instruction is, if that is a literal. It is written when the literal ends. */
    private int literal = NONE;

    /** The length up to which that literal may grow. */
    private int literalLimit;

    private int copyEnd = NONE;

    /** The length of the instructions. */
    public int length() {
        return length;
    }

    /** How many bytes the instructions since the last {@link #cut} write. */
    public int output() {
        return output;
    }

    public CopyInstructions put(char ascii) {
        if (length >= literalLimit) {
            continueLiteral();
        }
        code[length++] = (byte) ascii;
        output++;
        return this;
    }

    public CopyInstructions putNull() {
        if (length >= literalLimit) {
            continueLiteral();
        }
        if (literalLimit - length < NULL.length) {
            return put(NULL);
        }
        putInt(NULL_AS_INT);
        output += NULL.length;
        return this;
    }

    public CopyInstructions put(byte[] bytes) {
        for (int done = 0; done < bytes.length; ) {
            if (length >= literalLimit) {
                continueLiteral();
            }
            int count = Math.min(bytes.length - done, literalLimit - length);
            System.arraycopy(bytes, done, code, length, count);
            length += count;
            done += count;
        }
        output += bytes.length;
        return this;
    }

    public CopyInstructions put(int number) {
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
    public CopyInstructions putQuoted(byte[] text) {
        return put('"').put(text).put('"');
    }

    public CopyInstructions copy(int from, int to) {
        int count = to - from;
        if (count == 0) {
            return this;
        }
        endLiteral();
        reserve(9);
        int distance = from - copyEnd;
        if (copyEnd != NONE && count <= MAX_SHORT_LENGTH && distance == (short) distance) {
            code[length++] = (byte) -count;
            code[length++] = (byte) (distance >> 8);
            code[length++] = (byte) distance;
        } else {
            code[length++] = 0;
            putInt(from);
            putInt(count);
        }
        copyEnd = to;
        output += count;
        return this;
    }

    /** Moves all of another instruction list to the end of this one. */
    public CopyInstructions take(CopyInstructions other) {
        endLiteral();
        other.endLiteral();
        reserve(other.length);
        System.arraycopy(other.code, 0, code, length, other.length);
        length += other.length;
        output += other.output;
        copyEnd = NONE;
        other.length = 0;
        other.cut();
        return this;
    }

    /** Ends a frame: what follows can be played without what came before. */
    public void cut() {
        endLiteral();
        output = 0;
        copyEnd = NONE;
    }

    public byte[] toByteArray() {
        endLiteral();
        return Arrays.copyOf(code, length);
    }

    /** Carries out all the instructions, of which none may have been cut off, and forgets them. */
    public byte[] executeAll(Document source) {
        endLiteral();
        byte[] bytes = new byte[output];
        execute(code, 0, length, source, bytes, 0);
        length = 0;
        cut();
        return bytes;
    }

    /** Carries out the instructions from one cut to another. */
    public static void execute(byte[] code, int from, int to, Document source, byte[] destination, int offset) {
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

    public static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** Makes room for at least one more literal byte. */
    private void continueLiteral() {
        reserve(2);
        if (literal == NONE || length - literal > MAX_SHORT_LENGTH) {
            endLiteral();
            literal = length++;
        }
        literalLimit = Math.min(code.length, literal + 1 + MAX_SHORT_LENGTH);
    }

    private void endLiteral() {
        if (literal != NONE) {
            code[literal] = (byte) (length - literal - 1);
            literal = NONE;
            literalLimit = 0;
        }
    }

    private void putInt(int value) {
        INTS.set(code, length, value);
        length += Integer.BYTES;
    }

    private static int intAt(byte[] code, int i) {
        return (int) INTS.get(code, i);
    }

    private void reserve(int count) {
        if (count > code.length - length) {
            code = Arrays.copyOf(code, Math.addExact(length, Math.max(count, length)));
        }
    }
}
