package dev.pjs.frame.packed;

import dev.pjs.internal.Swar;
import java.util.Arrays;

/**
 * Every value of a frame, numbered in the order of the text, so that a column is an array of such numbers. A document's
 * index notes only large values, while packing visits each several times. The frame is known to be minified JSON.
 */
final class FlatJson {
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    // A row of the table. While a container is open, NEXT holds its parent.
    private static final int LABEL = 0;
    private static final int START = 1;
    private static final int END = 2;
    private static final int NEXT = 3;
    private static final int CHILDREN = 4;
    private static final int ROW = 5;

    /** The frame, and a word of padding. */
    final byte[] text;

    private int[] table;
    private int used;
    private int depth;

    FlatJson(byte[] padded, int size) {
        text = padded;
        table = new int[(size / 16 + 8) * ROW];
        read();
    }

    private void read() {
        int open = -1;
        int level = 0;
        boolean inObject = false;
        for (int at = 0; ; ) {
            int label = at;
            at = inObject ? stringEnd(at) + 1 : at;
            int value = add(at, at);
            table[value + LABEL] = label;
            byte first = text[at];
            if (first == '{' || first == '[') {
                table[value + NEXT] = open;
                open = value;
                depth = Math.max(depth, ++level);
                if (text[++at] != first + 2) { // in ASCII, each closing bracket is two after its opening one
                    table[open + CHILDREN] = 1;
                    inObject = first == '{';
                    continue;
                }
            } else {
                at = first == '"' ? stringEnd(at) : wordEnd(at);
                table[value + END] = at;
                table[value + NEXT] = used;
            }
            while (text[at++] != ',') {
                int parent = table[open + NEXT];
                table[open + END] = at;
                table[open + NEXT] = used;
                if (--level == 0) {
                    return;
                }
                open = parent;
            }
            table[open + CHILDREN]++;
            inObject = first(open) == '{';
        }
    }

    private int stringEnd(int start) {
        for (int at = start + 1; ; ) {
            long stops = Swar.quotesAndBackslashes(word(at));
            at += Swar.first(stops);
            if (stops != 0) {
                if (text[at] == '"') {
                    return at + 1;
                }
                at += 2;
            }
        }
    }

    private int wordEnd(int start) {
        int at = start + 1;
        while (text[at] != ',' && text[at] != '}' && text[at] != ']') {
            at++;
        }
        return at;
    }

    private long word(int offset) {
        return Swar.word(text, offset);
    }

    int depth() {
        return depth;
    }

    /** The frame's field with this name, given with its quotes and colon, or -1. */
    int field(byte[] label) {
        for (int field : childrenOf(new int[] {0})) {
            if (Arrays.equals(text, label(field), start(field), label, 0, label.length)) {
                return field;
            }
        }
        return -1;
    }

    /** Where a member's name begins. */
    int label(int value) {
        return table[value + LABEL];
    }

    int start(int value) {
        return table[value + START];
    }

    int end(int value) {
        return table[value + END];
    }

    int size(int value) {
        return end(value) - start(value);
    }

    byte first(int value) {
        return text[start(value)];
    }

    boolean isContainer(int value) {
        return first(value) == '{' || first(value) == '[';
    }

    int childCount(int value) {
        return table[value + CHILDREN];
    }

    int firstChild(int container) {
        return container + ROW;
    }

    int nextSibling(int value) {
        return table[value + NEXT];
    }

    /** The members or elements of all these containers, in order. */
    int[] childrenOf(int[] containers) {
        int total = 0;
        for (int container : containers) {
            total += childCount(container);
        }
        int[] children = new int[total];
        int found = 0;
        for (int container : containers) {
            for (int child = firstChild(container); child < nextSibling(container); child = nextSibling(child)) {
                children[found++] = child;
            }
        }
        return children;
    }

    /** The names of these members, as values of their own. */
    int[] namesOf(int[] members) {
        int[] names = new int[members.length];
        for (int i = 0; i < members.length; i++) {
            names[i] = add(label(members[i]), start(members[i]) - 1);
        }
        return names;
    }

    /** Adds a row for a value that starts here, and may not know its end yet. */
    private int add(int start, int end) {
        if (used == table.length) {
            table = Arrays.copyOf(table, 2 * used);
        }
        table[used + START] = start;
        table[used + END] = end;
        used += ROW;
        return used - ROW;
    }

    boolean equal(int from, int to, int otherFrom, int otherTo) {
        int length = to - from;
        if (length != otherTo - otherFrom) {
            return false;
        }
        return length <= Long.BYTES
                ? (word(from) ^ word(otherFrom)) << (Long.SIZE - Byte.SIZE * length) == 0
                : Arrays.equals(text, from, to, text, otherFrom, otherTo);
    }

    /** A hash of a range that is not empty. Its high bits are the best. */
    int hash(int from, int to) {
        long hash = (long) to - from;
        int at = from;
        for (; to - at > Long.BYTES; at += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ word(at)) * HASH_MULTIPLIER, 29);
        }
        long last = word(at) << (Long.SIZE - Byte.SIZE * (to - at));
        return (int) (((hash ^ last ^ (last >>> 32)) * HASH_MULTIPLIER) >>> 32);
    }
}
