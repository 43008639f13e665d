package dev.pjs.frame.diff;

import dev.pjs.document.RawText;
import java.util.Arrays;

/**
 * Pairs rows that have changed, by the scalars that they still share. Each scalar that few old rows have under the same name
 * is a vote for those rows, weighted by its length. So an id or a title outvotes a rank, and no key need be configured.
 */
final class SharedScalars {
    /** A scalar that more old rows have says nothing. */
    private static final int MAX_ROWS_PER_SCALAR = 4;

    /** Only the first scalars of a row count: fewer in a longer array, which bounds the index. */
    private static final int MAX_SCALARS_PER_ROW = 48;

    private static final int MIN_SCALARS_PER_ROW = 2;
    private static final int MAX_SCALARS = 1 << 21;
    private static final int MAX_WEIGHT = 64;

    /** The weight of following the row before, which saves a jump. */
    private static final int IN_ORDER_WEIGHT = 4;

    /** Votes count in this fraction of a byte, so that those for up to four rows are whole. */
    private static final int UNIT = 12;

    // The scalars of the row that was read last.
    private final long[] hashes;
    private final int[] weights;

    private SharedScalars(int scalarsPerRow) {
        hashes = new long[scalarsPerRow];
        weights = new int[scalarsPerRow];
    }

    /** For each new row without a source, the free old row that it claims best, or {@link RowPairing#NONE}. */
    static int[] pair(Children before, boolean[] taken, Children after, int[] sources) {
        int free = 0;
        for (int row = 0; row < before.count; row++) {
            free += !taken[row] && before.isContainer(row) ? 1 : 0;
        }
        int[] claims = new int[after.count];
        Arrays.fill(claims, RowPairing.NONE);
        if (free > 0) {
            int perRow = Math.max(MIN_SCALARS_PER_ROW, Math.min(MAX_SCALARS_PER_ROW, MAX_SCALARS / free));
            SharedScalars scalars = new SharedScalars(perRow);
            scalars.vote(scalars.index(before, taken), before.count, after, sources, claims);
        }
        return claims;
    }

    private HashIndex index(Children before, boolean[] taken) {
        long[] all = new long[64];
        int[] rows = new int[64];
        int size = 0;
        for (int row = 0; row < before.count; row++) {
            int count = taken[row] ? 0 : read(before, row);
            if (size + count > all.length) {
                all = Arrays.copyOf(all, 2 * (size + count));
                rows = Arrays.copyOf(rows, all.length);
            }
            System.arraycopy(hashes, 0, all, size, count);
            Arrays.fill(rows, size, size + count, row);
            size += count;
        }
        HashIndex index = new HashIndex(size);
        for (int i = size - 1; i >= 0; i--) {
            index.add(all[i], rows[i]);
        }
        return index;
    }

    private void vote(HashIndex index, int oldCount, Children after, int[] sources, int[] claims) {
        int[] votes = new int[oldCount];
        int[] candidates = new int[hashes.length * MAX_ROWS_PER_SCALAR];
        // For each old row, the strongest claim so far and who made it.
        int[] strongest = new int[oldCount];
        int[] claimant = new int[oldCount];
        int inOrder = 0;
        for (int row = 0; row < after.count; row++) {
            int found = sources[row] == RowPairing.NONE ? castVotes(index, read(after, row), votes, candidates) : 0;
            int best = sources[row];
            int bestVotes = 0;
            for (int i = 0; i < found; i++) {
                int candidate = candidates[i];
                int total = votes[candidate] + (candidate == inOrder ? IN_ORDER_WEIGHT * UNIT : 0);
                votes[candidate] = 0;
                if (total > bestVotes && total > strongest[candidate]) {
                    best = candidate;
                    bestVotes = total;
                }
            }
            if (bestVotes > 0) {
                if (strongest[best] > 0) {
                    claims[claimant[best]] = RowPairing.NONE;
                }
                claims[row] = best;
                strongest[best] = bestVotes;
                claimant[best] = row;
            }
            inOrder = best == RowPairing.NONE ? inOrder : best + 1;
        }
    }

    /** Adds up the votes of the scalars that were read, and returns how many old rows got any. */
    private int castVotes(HashIndex index, int scalars, int[] votes, int[] candidates) {
        int found = 0;
        for (int i = 0; i < scalars; i++) {
            int entry = index.find(hashes[i]);
            int rows = index.count(entry);
            for (; rows <= MAX_ROWS_PER_SCALAR && entry != HashIndex.NONE; entry = index.next(entry)) {
                int row = index.position(entry);
                if (votes[row] == 0) {
                    candidates[found++] = row;
                }
                votes[row] += weights[i] * UNIT / rows;
            }
        }
        return found;
    }

    /** Hashes the first scalars inside a row, at any depth, each with its name. Returns how many. */
    private int read(Children rows, int row) {
        RawText text = rows.text;
        int end = rows.isContainer(row) ? rows.end(row) : 0;
        int count = 0;
        for (int at = rows.start(row), entry = at; at < end && count < hashes.length; ) {
            byte first = text.at(at);
            int folded = first | 0x20; // square brackets become braces
            if (first == ',' || folded == '{' || folded == '}') {
                entry = ++at;
                continue;
            }
            int next = first == '"' ? text.nameEnd(at) : text.valueEnd(at);
            if (text.at(next) == ':') {
                at = next + 1;
            } else {
                hashes[count] = text.hash(entry, next);
                weights[count++] = Math.min(next - at, MAX_WEIGHT);
                at = next;
            }
        }
        return count;
    }
}
