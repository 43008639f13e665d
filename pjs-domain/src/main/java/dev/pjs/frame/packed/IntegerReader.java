package dev.pjs.frame.packed;

import dev.pjs.document.Node;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the integer columns of a packed patch (K3), and counts the values and forms of all its columns (K4). */
final class IntegerReader {
    private static final long MAX_SAFE_INTEGER = (1L << 53) - 1;
    private static final int MAX_CHARACTERS = String.valueOf(-MAX_SAFE_INTEGER).length();
    private static final ColumnForm[] FORMS = ColumnForm.values();

    /** A form, and the values of its members in order. */
    record Parts(ColumnForm form, List<Node> members) {
        Node get(int member) {
            return members.get(member);
        }

        Node last() {
            return members.get(members.size() - 1);
        }
    }

    /** For each row of {@code runs} or {@code pick}, which of the {@code count} values of {@code of} it has. */
    static final class Choice {
        final int[] rows;
        final int count;

        private Choice(int[] rows, int count) {
            this.rows = rows;
            this.count = count;
        }
    }

    private final byte[] frame;
    private long valueBudget;

    IntegerReader(byte[] frame, int size) {
        this.frame = frame;
        valueBudget = (long) Packer.VALUES_PER_BYTE * size;
    }

    /** Called for every column, before anything is allocated for it. */
    void admit(Node column, long count) {
        valueBudget -= count;
        if (valueBudget < 0) {
            throw violation("K4", column, "has more values than \"size\" allows");
        } else if (column.isArray() && column.childCount() != count) {
            throw violation("K2", column, "has " + column.childCount() + " values, and must have " + count);
        }
    }

    /** Takes a column that is an object apart. It is nested in {@code depth} others. */
    static Parts partsOf(Node column, int depth) {
        if (depth >= Packer.MAX_FORMS) {
            throw violation("K4", column, "is nested in " + Packer.MAX_FORMS + " forms");
        }
        List<Node> members = new ArrayList<>(3);
        column.children().forEach(members::add);
        for (ColumnForm form : FORMS) {
            int matched = 0;
            while (matched < Math.min(members.size(), form.names.size())
                    && members.get(matched).hasName(form.names.get(matched))) {
                matched++;
            }
            if (matched == members.size() && matched == form.names.size()) {
                return new Parts(form, members);
            }
        }
        throw violation("K2", column, "is no known form of column");
    }

    long[] integers(Node column, int count, int depth) {
        admit(column, count);
        long[] values = new long[count];
        if (column.isArray()) {
            column.children().forEach(element -> values[element.index()] = integerOf(element));
        } else if (!column.isObject()) {
            Arrays.fill(values, integerOf(column));
        } else {
            Parts parts = partsOf(column, depth);
            if (parts.form == ColumnForm.DELTAS) {
                return sums(parts.last(), count, depth + 1);
            } else if (parts.form != ColumnForm.RUNS && parts.form != ColumnForm.PICK) {
                throw violation("K3", column, "must be a column of integers");
            }
            Choice choice = choice(parts, count, depth + 1);
            long[] of = integers(parts.last(), choice.count, depth + 1);
            Arrays.setAll(values, row -> of[choice.rows[row]]);
        }
        return values;
    }

    /** A column of integers from 0 to {@code most}. */
    int[] counts(Node column, int count, int depth, int most) {
        long[] integers = integers(column, count, depth);
        int[] counts = new int[count];
        for (int row = 0; row < count; row++) {
            if (integers[row] < 0 || integers[row] > most) {
                throw violation("K3", column, "has " + integers[row] + ", where 0 to " + most + " is expected");
            }
            counts[row] = (int) integers[row];
        }
        return counts;
    }

    long[] sums(Node deltas, int count, int depth) {
        long[] values = integers(deltas, count, depth);
        for (int row = 1; row < count; row++) {
            values[row] += values[row - 1];
            if (Math.abs(values[row]) > MAX_SAFE_INTEGER) {
                throw violation("K3", deltas, "adds up to more than 2^53 - 1");
            }
        }
        return values;
    }

    Choice choice(Parts parts, int count, int depth) {
        Node first = parts.get(0);
        if (parts.form == ColumnForm.PICK) {
            int[] picks = counts(first, count, depth, count - 1);
            return new Choice(picks, Arrays.stream(picks).max().orElse(-1) + 1);
        } else if (!first.isArray()) {
            throw violation("K2", first, "must be a list");
        }
        int[] runs = counts(first, first.childCount(), depth, count);
        if (Arrays.stream(runs).asLongStream().sum() != count) {
            throw violation("K2", first, "must add up to " + count);
        }
        int[] rows = new int[count];
        for (int run = 0, row = 0; run < runs.length; row += runs[run++]) {
            Arrays.fill(rows, row, row + runs[run], run);
        }
        return new Choice(rows, runs.length);
    }

    private long integerOf(Node value) {
        boolean negative = frame[value.start()] == '-';
        boolean valid = value.size() <= MAX_CHARACTERS;
        long magnitude = 0;
        for (int at = value.start() + (negative ? 1 : 0); valid && at < value.end(); at++) {
            valid = frame[at] >= '0' && frame[at] <= '9';
            magnitude = 10 * magnitude + frame[at] - '0';
        }
        if (!valid || magnitude > MAX_SAFE_INTEGER || (negative && magnitude == 0)) {
            throw violation("K3", value, "must be an integer of at most 2^53 - 1");
        }
        return negative ? -magnitude : magnitude;
    }

    static ProtocolViolation violation(String rule, Node place, String problem) {
        return new ProtocolViolation(rule, Wire.quote(place.pointer()) + " " + problem);
    }
}
