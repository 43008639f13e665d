package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.wire.TextBuffer;
import java.util.Arrays;

/** Takes the JSON of an edit, and either keeps it or only counts it, so that one method gives an edit's text and its size. */
final class EditOutput {
    private final boolean counting;
    private byte[] bytes;
    private long length;

    private EditOutput(boolean counting, int capacity) {
        this.counting = counting;
        this.bytes = new byte[capacity];
    }

    static EditOutput counting() {
        return new EditOutput(true, 0);
    }

    static EditOutput writing(int capacity) {
        return new EditOutput(false, capacity);
    }

    long length() {
        return length;
    }

    EditOutput put(char ascii) {
        int at = advance(1);
        if (!counting) {
            bytes[at] = (byte) ascii;
        }
        return this;
    }

    EditOutput put(String ascii) {
        int at = advance(ascii.length());
        for (int i = 0; !counting && i < ascii.length(); i++) {
            bytes[at + i] = (byte) ascii.charAt(i);
        }
        return this;
    }

    EditOutput put(int number) {
        if (counting) {
            length += TextBuffer.width(number);
            return this;
        }
        return put(Integer.toString(number));
    }

    EditOutput put(byte[] json) {
        int at = advance(json.length);
        if (!counting) {
            System.arraycopy(json, 0, bytes, at, json.length);
        }
        return this;
    }

    /** Copies a range of the document that the node is in. */
    EditOutput put(Node node, int from, int to) {
        int at = advance(to - from);
        if (!counting) {
            RawText.copy(node, from, to, bytes, at);
        }
        return this;
    }

    EditOutput put(Edit edit) {
        if (counting) {
            length += edit.size();
        } else {
            edit.writeTo(this);
        }
        return this;
    }

    /** The text. Nothing may be put afterwards. */
    byte[] toByteArray() {
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, (int) length);
    }

    /** Makes room, and returns where it begins. */
    private int advance(int count) {
        length += count;
        if (!counting && length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.toIntExact(length + length / 2));
        }
        return (int) (length - count);
    }
}
