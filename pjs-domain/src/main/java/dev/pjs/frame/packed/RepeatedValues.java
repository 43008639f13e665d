package dev.pjs.frame.packed;

import java.util.Arrays;

/** Which values of a column are spelled alike: what a dictionary or runs would leave of it. */
final class RepeatedValues {
    /** A value that is not found this soon counts as new, so that colliding hashes cost bytes and not time. */
    private static final int MAX_PROBES = 16;

    private final int[] column;
    private final int[] distinct;
    private final long[] picks;
    private int distinctCount;
    private int distinctBytes;
    private int runCount;
    private int runBytes;

    RepeatedValues(FlatJson json, int[] column) {
        this.column = column;
        distinct = new int[column.length];
        picks = new long[column.length];
        // Open addressing, at most half full. A slot holds a position in the dictionary, plus one.
        int shift = Integer.numberOfLeadingZeros(column.length) - 1;
        int[] slots = new int[(1 << (Integer.SIZE - shift)) + MAX_PROBES];
        int[] hashes = new int[column.length];
        for (int row = 0; row < column.length; row++) {
            int start = json.start(column[row]);
            int end = json.end(column[row]);
            int hash = json.hash(start, end);
            int slot = hash >>> shift;
            int pick = -1;
            for (int last = slot + MAX_PROBES; pick < 0 && slot < last && slots[slot] != 0; slot++) {
                int known = slots[slot] - 1;
                if (hashes[known] == hash
                        && json.equal(start, end, json.start(distinct[known]), json.end(distinct[known]))) {
                    pick = known;
                }
            }
            if (pick < 0) {
                pick = distinctCount++;
                slots[slot] = distinctCount;
                hashes[pick] = hash;
                distinct[pick] = column[row];
                distinctBytes += end - start + 1;
            }
            picks[row] = pick;
            if (row == 0 || picks[row - 1] != pick) {
                runCount++;
                runBytes += end - start + 1;
            }
        }
    }

    boolean any() {
        return distinctCount < column.length;
    }

    /** Each value once, in the order of first appearance. */
    int[] dictionary() {
        return Arrays.copyOf(distinct, distinctCount);
    }

    /** For each row, its position in the dictionary. */
    long[] picks() {
        return picks;
    }

    /** About how long the column is as {@code pick}. */
    int bytesAsDictionary() {
        return ColumnForm.PICK.overhead() + IntegerWriter.bytesWithoutDeltas(picks) + distinctBytes;
    }

    /** About how long the column is as {@code runs}. */
    int bytesAsRuns() {
        return ColumnForm.RUNS.overhead() + 2 * runCount + runBytes;
    }

    /** The first value of each run. */
    int[] heads() {
        int[] heads = new int[runCount];
        for (int row = 0, run = 0; row < column.length; row++) {
            if (row == 0 || picks[row] != picks[row - 1]) {
                heads[run++] = column[row];
            }
        }
        return heads;
    }
}
