package dev.pjs.frame.packed;

import dev.pjs.frame.wire.TextBuffer;
import org.jspecify.annotations.Nullable;

/** Writes a column of integers in the shortest of five ways: one number, a list, runs, or deltas in a list or runs. */
final class IntegerWriter {
    /** At most how many forms it nests. */
    static final int FORMS = 2;

    /** Below this, the difference of two integers is exact in JavaScript too (K3). */
    private static final long BOUND = 1L << 52;

    private static final int MAX_DIGITS = 16;

    private IntegerWriter() {}

    /** The column as integers, or null if one of its values would not be spelled the same when written again. */
    static long @Nullable [] integersOf(FlatJson json, int[] column) {
        long[] integers = new long[column.length];
        for (int row = 0; row < column.length; row++) {
            boolean negative = json.first(column[row]) == '-';
            int at = json.start(column[row]) + (negative ? 1 : 0);
            int end = json.end(column[row]);
            if (end - at > MAX_DIGITS) {
                return null;
            }
            long magnitude = 0;
            for (; at < end; at++) {
                int digit = json.text[at] - '0';
                if (digit < 0 || digit > 9) {
                    return null;
                }
                magnitude = 10 * magnitude + digit;
            }
            if (magnitude >= BOUND || (negative && magnitude == 0)) {
                return null;
            }
            integers[row] = negative ? -magnitude : magnitude;
        }
        return integers;
    }

    static int bytes(long[] column) {
        return Math.min(
                bytesWithoutDeltas(column), ColumnForm.DELTAS.overhead() + bytesWithoutDeltas(deltasOf(column)));
    }

    static int bytesWithoutDeltas(long[] column) {
        return Sizes.of(column).least();
    }

    /** Writes a column that is not empty, and returns how many values it and the columns inside it have (K4). */
    static int write(long[] column, TextBuffer out) {
        Sizes direct = Sizes.of(column);
        if (direct.least() > ColumnForm.DELTAS.overhead()) {
            long[] deltas = deltasOf(column);
            Sizes relative = Sizes.of(deltas);
            if (ColumnForm.DELTAS.overhead() + relative.least() < direct.least()) {
                int values = write(deltas, relative, ColumnForm.DELTAS.label(0, out));
                out.put('}');
                return column.length + values;
            }
        }
        return write(column, direct, out);
    }

    /** Writes the list of how long each run of equal integers is. */
    static void writeRunLengths(long[] column, TextBuffer out) {
        for (int row = 1, start = 0; row <= column.length; row++) {
            if (row == column.length || column[row] != column[start]) {
                out.put(start == 0 ? '[' : ',').put(row - start);
                start = row;
            }
        }
        out.put(']');
    }

    private static int write(long[] column, Sizes sizes, TextBuffer out) {
        if (sizes.runs == 1) {
            out.put(column[0]);
            return column.length;
        }
        boolean asRuns = sizes.asRuns < sizes.asList;
        if (asRuns) {
            writeRunLengths(column, ColumnForm.RUNS.label(0, out));
            ColumnForm.RUNS.label(1, out);
        }
        for (int row = 0; row < column.length; row++) {
            if (!asRuns || row == 0 || column[row] != column[row - 1]) {
                out.put(row == 0 ? '[' : ',').put(column[row]);
            }
        }
        out.put(']');
        if (asRuns) {
            out.put('}');
        }
        return column.length + (asRuns ? 2 * sizes.runs : 0);
    }

    private static long[] deltasOf(long[] column) {
        long[] deltas = column.clone();
        for (int row = 1; row < column.length; row++) {
            deltas[row] -= column[row - 1];
        }
        return deltas;
    }

    private record Sizes(int runs, int asList, int asRuns) {
        static Sizes of(long[] column) {
            int runs = 0;
            int asList = 1;
            int asRuns = ColumnForm.RUNS.overhead() + 2;
            for (int row = 1, start = 0; row <= column.length; row++) {
                if (row == column.length || column[row] != column[start]) {
                    int width = TextBuffer.width(column[start]) + 1;
                    runs++;
                    asList += width * (row - start);
                    asRuns += width + TextBuffer.width(row - start) + 1;
                    start = row;
                }
            }
            return new Sizes(runs, asList, asRuns);
        }

        /** One number is as good as free. */
        int least() {
            return runs == 1 ? 1 : Math.min(asList, asRuns);
        }
    }
}
