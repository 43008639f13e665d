package dev.pjs.frame.wire;

import java.util.Arrays;

/** UTF-8 that is being written. Unlike a {@code ByteArrayOutputStream}, it takes no lock and can be read and cut back. */
public final class TextBuffer {
    private byte[] bytes;
    private int length;

    public TextBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    public int length() {
        return length;
    }

    public byte at(int offset) {
        return bytes[offset];
    }

    /** Drops all from this offset on. */
    public void cutTo(int offset) {
        length = offset;
    }

    public TextBuffer put(char ascii) {
        reserve(1);
        bytes[length++] = (byte) ascii;
        return this;
    }

    public TextBuffer put(byte[] text) {
        return put(text, 0, text.length);
    }

    public TextBuffer put(byte[] text, int from, int to) {
        reserve(to - from);
        System.arraycopy(text, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    /** Writes a range of this buffer once more. */
    public TextBuffer repeat(int from, int to) {
        return put(bytes, from, to);
    }

    public TextBuffer put(long number) {
        int width = width(number);
        reserve(width);
        bytes[length] = '-'; // unless a digit takes its place
        length += width;
        int at = length;
        long rest = Math.abs(number);
        do {
            bytes[--at] = (byte) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
        return this;
    }

    /** How many bytes a number of at most 18 digits is written in. */
    public static int width(long number) {
        int width = number < 0 ? 2 : 1;
        for (long bound = 10, magnitude = Math.abs(number); magnitude >= bound; bound *= 10) {
            width++;
        }
        return width;
    }

    public byte[] toByteArray() {
        return copyOf(0, length);
    }

    public byte[] copyOf(int from, int to) {
        return Arrays.copyOfRange(bytes, from, to);
    }

    private void reserve(int count) {
        if (count > bytes.length - length) {
            int needed = Math.addExact(length, count);
            bytes = Arrays.copyOf(bytes, Math.max(needed, length + length / 2));
        }
    }
}
