package dev.pjs.frame.diff;

import java.util.Arrays;

/**
 * Finds for each row of a new array the old row that it came from, in linear time and without knowing a key. Each pass takes
 * only the rows that are left: equal rows, then rows that share rare scalars, then the neighbours of pairs.
 */
final class RowPairing {
    static final int NONE = -1;

    /** About what it costs to reach a run of old rows and to leave it. */
    static final int MIN_RUN_BYTES = 12;

    /** Equal rows at the same position are paired without hashing if the run is too long to be chance. */
    private static final int MIN_UNHASHED_RUN_BYTES = 1024;

    /** Where rows repeat, so many in a row may still be unique. */
    private static final int[] WINDOWS = {4, 32};

    private static final long ROLL = 0x100000001B3L;

    private final Children before;
    private final Children after;
    private final int[] sources;
    private final boolean[] taken;
    private int pairs;

    private RowPairing(Children before, Children after) {
        this.before = before;
        this.after = after;
        this.sources = new int[after.count];
        this.taken = new boolean[before.count];
        Arrays.fill(sources, NONE);
    }

    /** For each new row, its old row or {@link #NONE}. No old row is given twice. */
    static int[] pair(Children before, Children after) {
        RowPairing rows = new RowPairing(before, after);
        rows.pairByPosition();
        if (rows.hasChoice()) {
            rows.pairByContent();
        }
        rows.pairNeighbours(false);
        rows.pairLastTwo();
        return rows.sources;
    }

    private void pairByPosition() {
        pairEqualRun(0, 0, 0);
        pairEqualRun(before.count - 1, after.count - 1, 0);
        for (int row = 0; row < Math.min(before.count, after.count); ) {
            row += 1 + pairEqualRun(row, row, MIN_UNHASHED_RUN_BYTES);
        }
    }

    private void pairByContent() {
        long[] oldHashes = new long[before.count];
        long[] newHashes = new long[after.count];
        Arrays.setAll(oldHashes, i -> taken[i] ? 0 : before.text.hash(before.start(i), before.end(i)));
        Arrays.setAll(newHashes, j -> sources[j] != NONE ? 0 : after.text.hash(after.start(j), after.end(j)));
        boolean repeats = pairUnique(oldHashes, newHashes);
        for (int i = 0; repeats && i < WINDOWS.length && hasChoice(); i++) {
            pairUnique(windows(oldHashes, WINDOWS[i]), windows(newHashes, WINDOWS[i]));
        }
        if (hasChoice()) {
            int[] found = SharedScalars.pair(before, taken, after, sources);
            for (int row = 0; row < after.count; row++) {
                if (isFree(found[row], row)) {
                    link(found[row], row);
                }
            }
        }
        if (repeats && hasChoice()) {
            pairNeighbours(true);
            pairRepeated(oldHashes, newHashes);
        }
    }

    /** Pairs the runs around each key that only one old row has. Says whether a key was found that several have. */
    private boolean pairUnique(long[] oldKeys, long[] newKeys) {
        HashIndex index = indexOfFree(oldKeys);
        boolean repeats = false;
        for (int row = 0; row < newKeys.length; row++) {
            int entry = sources[row] == NONE ? index.find(newKeys[row]) : HashIndex.NONE;
            repeats |= index.count(entry) > 1;
            if (index.count(entry) == 1) {
                pairEqualRun(index.position(entry), row, MIN_RUN_BYTES);
            }
        }
        return repeats;
    }

    /** Pairs each row that is left with the first free one that equals it. */
    private void pairRepeated(long[] oldHashes, long[] newHashes) {
        HashIndex index = indexOfFree(oldHashes);
        for (int row = 0; row < after.count; row++) {
            int entry;
            while (sources[row] == NONE
                    && after.bytes(row, row + 1) >= MIN_RUN_BYTES
                    && (entry = index.take(newHashes[row])) != HashIndex.NONE) {
                pairEqualRun(index.position(entry), row, 0);
            }
        }
    }

    private HashIndex indexOfFree(long[] oldKeys) {
        HashIndex index = new HashIndex(before.count - pairs);
        for (int row = oldKeys.length - 1; row >= 0; row--) {
            if (!taken[row]) {
                index.add(oldKeys[row], row);
            }
        }
        return index;
    }

    /** For each row that begins a window of this many, a hash of them all. */
    private static long[] windows(long[] hashes, int width) {
        long[] keys = new long[Math.max(0, hashes.length - width + 1)];
        long leaving = 1;
        for (int i = 0; i < width; i++) {
            leaving *= ROLL;
        }
        long key = 0;
        for (int row = 0; row < hashes.length; row++) {
            key = key * ROLL + hashes[row] - (row < width ? 0 : hashes[row - width] * leaving);
            if (row >= width - 1) {
                keys[row - width + 1] = key;
            }
        }
        return keys;
    }

    /** Pairs the free, equal rows around two, if they have enough bytes. Returns how many there are from those two on. */
    private int pairEqualRun(int oldRow, int newRow, int minBytes) {
        int ahead = 0;
        while (isFreeAndEqual(oldRow + ahead, newRow + ahead)) {
            ahead++;
        }
        int behind = 0;
        while (ahead > 0 && isFreeAndEqual(oldRow - behind - 1, newRow - behind - 1)) {
            behind++;
        }
        if (ahead > 0 && after.bytes(newRow - behind, newRow + ahead) >= minBytes) {
            for (int step = -behind; step < ahead; step++) {
                link(oldRow + step, newRow + step);
            }
        }
        return ahead;
    }

    /** Extends each pair, and each end of the arrays, over the free rows next to it. */
    private void pairNeighbours(boolean onlyEqual) {
        for (int row = 0; row < after.count; row++) {
            if (row == 0 || sources[row - 1] != NONE) {
                pairIfFree(row == 0 ? 0 : sources[row - 1] + 1, row, onlyEqual);
            }
        }
        for (int row = after.count - 1; row >= 0; row--) {
            if (row == after.count - 1 || sources[row + 1] != NONE) {
                pairIfFree(row == after.count - 1 ? before.count - 1 : sources[row + 1] - 1, row, onlyEqual);
            }
        }
    }

    /** If each side has one row left, that row has moved, whether or not it has changed too. */
    private void pairLastTwo() {
        if (before.count - pairs == 1 && after.count - pairs == 1) {
            int oldRow = 0;
            int newRow = 0;
            while (taken[oldRow]) {
                oldRow++;
            }
            while (sources[newRow] != NONE) {
                newRow++;
            }
            link(oldRow, newRow);
        }
    }

    private void pairIfFree(int oldRow, int newRow, boolean onlyEqual) {
        if (onlyEqual ? isFreeAndEqual(oldRow, newRow) : isFree(oldRow, newRow)) {
            link(oldRow, newRow);
        }
    }

    /** Whether both sides have rows left, and not just one each. */
    private boolean hasChoice() {
        return (long) (before.count - pairs) * (after.count - pairs) > 1;
    }

    private boolean isFreeAndEqual(int oldRow, int newRow) {
        return isFree(oldRow, newRow) && before.hasSameValue(oldRow, after, newRow);
    }

    private boolean isFree(int oldRow, int newRow) {
        return oldRow >= 0
                && oldRow < before.count
                && newRow >= 0
                && newRow < after.count
                && !taken[oldRow]
                && sources[newRow] == NONE;
    }

    private void link(int oldRow, int newRow) {
        sources[newRow] = oldRow;
        taken[oldRow] = true;
        pairs++;
    }
}
