package dev.pjs.frame.packed;

import static dev.pjs.frame.packed.IntegerReader.violation;

import dev.pjs.document.Node;
import dev.pjs.frame.packed.IntegerReader.Choice;
import dev.pjs.frame.packed.IntegerReader.Parts;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.TextBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Expands the columns of one packed patch to JSON (K2). A value is a range of one buffer, with its start and end in the
 * halves of a {@code long}. The buffer begins with the frame, so a value that stands there is not copied until it is put
 * into another.
 */
final class ColumnReader {
    /** A member that a row does not have. No value is an empty range. */
    private static final long ABSENT = 0;

    private final TextBuffer text;
    private final IntegerReader integers;
    private final int size;
    private final long maxText;

    ColumnReader(byte[] frame, int size) {
        this.text = new TextBuffer(frame.length + 3 * size).put(frame);
        this.integers = new IntegerReader(frame, size);
        this.size = size;
        // The forms at one depth write parts of the data that do not overlap.
        this.maxText = frame.length + (long) Packer.MAX_FORMS * size;
    }

    /** The one value of the outermost column. */
    byte[] data(Node packed) {
        long data = column(packed, 1, 0)[0];
        if (end(data) - start(data) != size) {
            throw violation(
                    "K1", packed, "expands to " + (end(data) - start(data)) + " bytes, and \"size\" is " + size);
        }
        return text.copyOf(start(data), end(data));
    }

    private long[] column(Node column, long count, int depth) {
        integers.admit(column, count);
        long[] values = new long[(int) count];
        if (column.isArray()) {
            column.children().forEach(element -> values[element.index()] = range(element.start(), element.end()));
        } else if (column.isObject()) {
            expand(IntegerReader.partsOf(column, depth), values, depth + 1);
        } else {
            Arrays.fill(values, range(column.start(), column.end()));
        }
        return values;
    }

    private void expand(Parts parts, long[] values, int depth) {
        switch (parts.form()) {
            case RUNS, PICK -> {
                Choice choice = integers.choice(parts, values.length, depth);
                long[] of = column(parts.last(), choice.count, depth);
                Arrays.setAll(values, row -> of[choice.rows[row]]);
            }
            case DELTAS -> {
                long[] sums = integers.sums(parts.last(), values.length, depth);
                Arrays.setAll(values, row -> range(text.length(), checked(text.put(sums[row]))));
            }
            case PREFIX -> prefix(parts.get(0), strings(parts.last(), values.length, depth), values);
            case MEMBERS, TUPLES -> table(parts.last(), parts.form() == ColumnForm.MEMBERS, values, depth);
            case ARRAYS, OBJECTS -> containers(parts, values, depth);
            case MIX -> mix(parts, values, depth);
            case HAS -> throw violation("K2", parts.last().parent(), "may only be a column of \"members\"");
        }
    }

    private void prefix(Node prefix, long[] rests, long[] values) {
        if (prefix.kind() != Node.Kind.STRING) {
            throw violation("K2", prefix, "must be a string");
        }
        for (int row = 0; row < values.length; row++) {
            int start = text.length();
            copy(prefix.start(), prefix.end() - 1);
            copy(start(rests[row]) + 1, end(rests[row]));
            values[row] = range(start, text.length());
        }
    }

    /** Makes a container of each row of some columns, which are the members or the elements of {@code table}. */
    private void table(Node table, boolean named, long[] values, int depth) {
        if (named ? !table.isObject() || table.hasDuplicateNames() : !table.isArray()) {
            throw violation("K2", table, named ? "must be an object with each name once" : "must be a list");
        }
        List<Node> heads = new ArrayList<>();
        List<long[]> columns = new ArrayList<>();
        for (Node column : table.children()) {
            heads.add(column);
            columns.add(named ? member(column, values.length, depth) : column(column, values.length, depth));
        }
        for (int row = 0; row < values.length; row++) {
            int start = open(named);
            for (int i = 0; i < columns.size(); i++) {
                long value = columns.get(i)[row];
                if (value != ABSENT) {
                    separate(start);
                    copy(heads.get(i).entryStart(), heads.get(i).start());
                    copy(start(value), end(value));
                }
            }
            values[row] = close(start, named);
        }
    }

    private long[] member(Node column, int count, int depth) {
        Parts parts = column.isObject() ? IntegerReader.partsOf(column, depth) : null;
        if (parts == null || parts.form() != ColumnForm.HAS) {
            return column(column, count, depth);
        }
        integers.admit(column, count);
        int[] has = integers.counts(parts.get(0), count, depth + 1, 1);
        long[] present = column(parts.last(), Arrays.stream(has).sum(), depth + 1);
        long[] values = new long[count];
        for (int row = 0, next = 0; row < count; row++) {
            values[row] = has[row] == 0 ? ABSENT : present[next++];
        }
        return values;
    }

    private void containers(Parts parts, long[] values, int depth) {
        boolean named = parts.form() == ColumnForm.OBJECTS;
        int[] lengths = integers.counts(parts.get(0), values.length, depth, size);
        long total = Arrays.stream(lengths).asLongStream().sum();
        long[] names = named ? strings(parts.get(1), total, depth) : new long[0];
        long[] children = column(parts.last(), total, depth);
        for (int row = 0, next = 0; row < values.length; row++) {
            int start = open(named);
            for (int last = next + lengths[row]; next < last; next++) {
                separate(start);
                if (named) {
                    copy(start(names[next]), end(names[next]));
                    text.put(':');
                }
                copy(start(children[next]), end(children[next]));
            }
            values[row] = close(start, named);
        }
    }

    private void mix(Parts parts, long[] values, int depth) {
        Node of = parts.last();
        if (!of.isArray()) {
            throw violation("K2", of, "must be a list");
        }
        int[] left = new int[of.childCount()];
        int[] choices = integers.counts(parts.get(0), values.length, depth, left.length - 1);
        for (int choice : choices) {
            left[choice]++;
        }
        long[][] groups = new long[left.length][];
        of.children().forEach(group -> groups[group.index()] = column(group, left[group.index()], depth));
        for (int row = values.length - 1; row >= 0; row--) {
            values[row] = groups[choices[row]][--left[choices[row]]];
        }
    }

    private long[] strings(Node column, long count, int depth) {
        long[] strings = column(column, count, depth);
        for (long string : strings) {
            if (text.at(start(string)) != '"') {
                throw violation("K2", column, "must be a column of strings");
            }
        }
        return strings;
    }

    private int open(boolean named) {
        return text.put(named ? '{' : '[').length() - 1;
    }

    private void separate(int container) {
        if (text.length() > container + 1) {
            text.put(',');
        }
    }

    private long close(int container, boolean named) {
        return range(container, checked(text.put(named ? '}' : ']')));
    }

    private void copy(int from, int to) {
        checked(text.repeat(from, to));
    }

    /** The length of the text, which no frame that keeps to its size makes too long. */
    private int checked(TextBuffer written) {
        if (written.length() > maxText) {
            throw new ProtocolViolation("K1", "\"packed\" expands to more than its \"size\" of " + size);
        }
        return written.length();
    }

    private static long range(int start, int end) {
        return (long) start << 32 | end;
    }

    private static int start(long range) {
        return (int) (range >>> 32);
    }

    private static int end(long range) {
        return (int) range;
    }
}
