package dev.pjs.frame.packed;

import dev.pjs.frame.wire.TextBuffer;
import java.util.Arrays;

/**
 * Chooses a form for each column of a packed patch, and writes it (K2). It tries the one form that the values suggest, and
 * goes back to a plain list if that turns out no shorter. So the work is linear, and no column grows.
 */
final class ColumnWriter {
    /** No form gains on a list that is shorter than this. */
    private static final int MIN_LIST_BYTES = 32;

    /** {@code members} and {@code has} are two forms, and the integers of the second are nested in both. */
    private static final int MAX_DEPTH = Packer.MAX_FORMS - 2 - IntegerWriter.FORMS;

    private static final int MAX_TUPLE_WIDTH = 64;

    private final FlatJson json;
    private final TextBuffer out;

    /** How many more values the columns may have (K4). Attempts count too, which bounds the work. */
    private long valueBudget;

    ColumnWriter(FlatJson json, TextBuffer out) {
        this.json = json;
        this.out = out;
    }

    /** Writes a column of one value, and says whether it is within the protocol's bounds. */
    boolean writeData(int value) {
        valueBudget = (long) Packer.VALUES_PER_BYTE * json.size(value);
        column(new int[] {value}, 0, false);
        return valueBudget >= 0;
    }

    private void column(int[] values, int depth, boolean mayRepeat) {
        valueBudget -= values.length;
        if (values.length > 0 && !json.isContainer(values[0]) && areEqual(values)) {
            out.put(json.text, json.start(values[0]), json.end(values[0]));
            return;
        }
        int asList = 1 + values.length;
        for (int value : values) {
            asList += json.size(value);
        }
        int start = out.length();
        if (asList >= MIN_LIST_BYTES && depth <= MAX_DEPTH && valueBudget >= 0) {
            boolean written = (mayRepeat && repeats(values, asList, depth + 1)) || byKind(values, depth + 1);
            if (written && out.length() - start < asList) {
                return;
            }
        }
        out.cutTo(start);
        for (int row = 0; row < values.length; row++) {
            out.put(row == 0 ? '[' : ',').put(json.text, json.start(values[row]), json.end(values[row]));
        }
        (values.length == 0 ? out.put('[') : out).put(']');
    }

    private void column(int[] values, int depth) {
        column(values, depth, values.length > 1);
    }

    private void integers(long[] values) {
        valueBudget -= IntegerWriter.write(values, out);
    }

    private boolean repeats(int[] values, int asList, int depth) {
        RepeatedValues repeats = new RepeatedValues(json, values);
        if (!repeats.any()) {
            return false;
        }
        int asRuns = repeats.bytesAsRuns();
        int asDictionary = repeats.bytesAsDictionary();
        // The form that comes next would have shortened the repeated values too, so a small gain is none.
        long[] integers = kindOf(values[0]) == '0' ? IntegerWriter.integersOf(json, values) : null;
        int toBeat = integers != null
                ? IntegerWriter.bytes(integers)
                : asList - asList / (json.isContainer(values[0]) ? 4 : 16);
        if (Math.min(asRuns, asDictionary) >= toBeat) {
            return false;
        } else if (asRuns < asDictionary) {
            int[] heads = repeats.heads();
            valueBudget -= heads.length;
            IntegerWriter.writeRunLengths(repeats.picks(), ColumnForm.RUNS.label(0, out));
            ColumnForm.RUNS.label(1, out);
            column(heads, depth);
        } else {
            ColumnForm.PICK.label(0, out);
            integers(repeats.picks());
            ColumnForm.PICK.label(1, out);
            column(repeats.dictionary(), depth, false);
        }
        out.put('}');
        return true;
    }

    private boolean byKind(int[] values, int depth) {
        char kind = kindOf(values[0]);
        for (int value : values) {
            if (kindOf(value) != kind) {
                mix(values, kindsOf(values), depth);
                return true;
            }
        }
        switch (kind) {
            case '{' -> objects(values, depth);
            case '[' -> arrays(values, depth);
            case '"' -> {
                valueBudget -= values.length;
                return CommonPrefix.write(json, values, out);
            }
            default -> {
                long[] integers = IntegerWriter.integersOf(json, values);
                if (integers == null) {
                    return false;
                }
                integers(integers);
            }
        }
        return true;
    }

    /** Splits a column into groups, which are numbered from 0 without gaps. */
    private void mix(int[] values, long[] groups, int depth) {
        ColumnForm.MIX.label(0, out);
        integers(groups);
        ColumnForm.MIX.label(1, out);
        int[] group = new int[values.length];
        for (int number = 0, left = values.length; left > 0; number++) {
            int count = 0;
            for (int row = 0; row < values.length; row++) {
                if (groups[row] == number) {
                    group[count++] = values[row];
                }
            }
            out.put(number == 0 ? '[' : ',');
            column(Arrays.copyOf(group, count), depth);
            left -= count;
        }
        out.put(']').put('}');
    }

    private void objects(int[] objects, int depth) {
        int[] members = json.childrenOf(objects);
        MemberTable table = objects.length == 1 && areAlike(members) ? null : new MemberTable(json, objects);
        if (table == null || !table.isUsable() || isMap(table, objects.length, members)) {
            ColumnForm.OBJECTS.label(0, out);
            integers(lengthsOf(objects));
            ColumnForm.OBJECTS.label(1, out);
            column(json.namesOf(members), depth, objects.length > 1);
            ColumnForm.OBJECTS.label(2, out);
            column(members, depth);
            out.put('}');
        } else if (table.hasOutliers()) {
            mix(objects, table.outliers(), depth);
        } else {
            members(table, objects.length, depth);
        }
    }

    /** Whether the names are data: the table is mostly holes, or they hardly repeat while their values are alike. */
    private boolean isMap(MemberTable table, int rows, int[] members) {
        int names = table.columns().size();
        return (long) names * rows > 8L * members.length || (members.length < 2 * names && areAlike(members));
    }

    private void members(MemberTable table, int rows, int depth) {
        ColumnForm.MEMBERS.label(0, out).put('{');
        int first = out.length();
        for (MemberTable.Column column : table.columns()) {
            (out.length() == first ? out : out.put(','))
                    .put(json.text, json.label(column.member), json.start(column.member));
            int[] values = column.values();
            if (values.length == rows) {
                column(values, depth);
            } else {
                valueBudget -= rows;
                ColumnForm.HAS.label(0, out);
                integers(column.presence(rows));
                ColumnForm.HAS.label(1, out);
                column(values, depth + 1);
                out.put('}');
            }
        }
        out.put('}').put('}');
    }

    private void arrays(int[] arrays, int depth) {
        int[] elements = json.childrenOf(arrays);
        long[] lengths = lengthsOf(arrays);
        int width = json.childCount(arrays[0]);
        if (width < 2
                || width > Math.min(arrays.length / 2, MAX_TUPLE_WIDTH)
                || json.isContainer(elements[0])
                || Arrays.stream(lengths).anyMatch(length -> length != width)) {
            ColumnForm.ARRAYS.label(0, out);
            integers(lengths);
            ColumnForm.ARRAYS.label(1, out);
            column(elements, depth);
        } else {
            ColumnForm.TUPLES.label(0, out);
            for (int position = 0; position < width; position++) {
                int[] values = new int[arrays.length];
                for (int row = 0; row < values.length; row++) {
                    values[row] = elements[row * width + position];
                }
                out.put(position == 0 ? '[' : ',');
                column(values, depth);
            }
            out.put(']');
        }
        out.put('}');
    }

    private long[] lengthsOf(int[] containers) {
        long[] lengths = new long[containers.length];
        for (int row = 0; row < lengths.length; row++) {
            lengths[row] = json.childCount(containers[row]);
        }
        return lengths;
    }

    private boolean areEqual(int[] values) {
        int start = json.start(values[0]);
        int end = json.end(values[0]);
        for (int row = 1; row < values.length; row++) {
            if (!json.equal(start, end, json.start(values[row]), json.end(values[row]))) {
                return false;
            }
        }
        return true;
    }

    /** Whether most values look like the one before: objects that begin with the same name, or many of another kind. */
    private boolean areAlike(int[] values) {
        int records = 0;
        int others = 0;
        for (int row = 1; row < values.length; row++) {
            char kind = kindOf(values[row]);
            if (kind == kindOf(values[row - 1])) {
                records += kind == '{' && beginAlike(values[row], values[row - 1]) ? 1 : 0;
                others += kind == '{' ? 0 : 1;
            }
        }
        return (records > 0 && 2 * records >= values.length) || (others >= 8 && 8 * others >= 7 * values.length);
    }

    private boolean beginAlike(int object, int other) {
        int one = json.firstChild(object);
        int two = json.firstChild(other);
        return json.childCount(object) > 0
                && json.childCount(other) > 0
                && json.equal(json.label(one), json.start(one), json.label(two), json.start(two));
    }

    /** Numbers the kinds of these values in the order of their first appearance. */
    private long[] kindsOf(int[] values) {
        String seen = "";
        long[] groups = new long[values.length];
        for (int row = 0; row < values.length; row++) {
            char kind = kindOf(values[row]);
            seen = seen.indexOf(kind) < 0 ? seen + kind : seen;
            groups[row] = seen.indexOf(kind);
        }
        return groups;
    }

    /** The first byte of a container or a string, {@code 0} for a number, and {@code n} for the three words. */
    private char kindOf(int value) {
        char first = (char) json.first(value);
        return first == '{' || first == '[' || first == '"' ? first : first <= '9' ? '0' : 'n';
    }
}
