package dev.pjs.frame.diff;

import dev.pjs.frame.diff.EditFrames.Place;
import dev.pjs.frame.wire.Wire;
import java.util.Arrays;

/** Puts the elements of an array that stay in their new order, and drops the others, by counts and jumps alone (U6). */
final class Reordering {
    /** A run takes a jump, and a skip and a count where it leaves a gap: at most 48 bytes of the 1 MiB. */
    private static final int RUNS_PER_FRAME = Wire.MAX_FRAME_BYTES / 48 - 2;

    private final int oldLength;

    /** The runs in their new order, each as its old position in the high half and its length in the low. */
    private long[] runs = new long[16];

    private int count;
    private boolean ascending = true;

    Reordering(int oldLength) {
        this.oldLength = oldLength;
    }

    /** Adds the next elements of the new order. */
    void add(int from, int length) {
        int end = count == 0 ? -1 : from(runs[count - 1]) + length(runs[count - 1]);
        if (from == end) {
            runs[count - 1] += length;
            return;
        }
        ascending &= from > end;
        if (count == runs.length) {
            runs = Arrays.copyOf(runs, 2 * count);
        }
        runs[count++] = run(from, length);
    }

    boolean isAscending() {
        return ascending;
    }

    void send(Place place, EditFrames frames) {
        if (inOneSplice(EditOutput.counting()).length() <= Wire.MAX_FRAME_BYTES) {
            frames.add(place, inOneSplice(EditOutput.writing(256)).toByteArray());
        } else {
            sendInBatches(place, frames);
        }
    }

    private EditOutput inOneSplice(EditOutput out) {
        SpliceWriter splice = new SpliceWriter(out);
        for (int i = 0; i < count; i++) {
            splice.keep(from(runs[i]), length(runs[i]));
        }
        return splice.finish(oldLength);
    }

    /** Each frame moves a batch of runs behind those that are in place, and keeps all other elements in their old order. */
    private void sendInBatches(Place place, EditFrames frames) {
        long[] byPosition = Arrays.copyOf(runs, count);
        Arrays.sort(byPosition);
        int[] moved =
                new int[count + 1]; // a Fenwick tree of the lengths of the runs that are in place, by old position
        int placed = 0;
        for (int first = 0; first < count; first += RUNS_PER_FRAME) {
            long[] batch = Arrays.copyOfRange(runs, first, Math.min(count, first + RUNS_PER_FRAME));
            int[] ranks = new int[batch.length];
            SpliceWriter splice = new SpliceWriter(EditOutput.writing(Wire.MAX_FRAME_BYTES / 2));
            splice.keep(0, placed);
            for (int i = 0; i < batch.length; i++) {
                ranks[i] = Arrays.binarySearch(byPosition, batch[i]);
                int position = placed + from(batch[i]);
                for (int node = ranks[i]; node > 0; node -= node & -node) {
                    position -= moved[node];
                }
                batch[i] = run(position, length(batch[i]));
                splice.keep(position, length(batch[i]));
            }
            int keptFrom = first + batch.length == count ? oldLength : keepOthers(batch.clone(), placed, splice);
            frames.add(place, splice.finish(keptFrom).toByteArray());
            for (int i = 0; i < batch.length; i++) {
                placed += length(batch[i]);
                for (int node = ranks[i] + 1; node <= count; node += node & -node) {
                    moved[node] += length(batch[i]);
                }
            }
        }
    }

    /** Keeps the elements between the runs of a batch, and returns the position after its last. */
    private static int keepOthers(long[] batch, int placed, SpliceWriter splice) {
        Arrays.sort(batch);
        int position = placed;
        for (long run : batch) {
            splice.keep(position, from(run) - position);
            position = from(run) + length(run);
        }
        return position;
    }

    private static long run(int from, int length) {
        return (long) from << 32 | length;
    }

    private static int from(long run) {
        return (int) (run >>> 32);
    }

    private static int length(long run) {
        return (int) run;
    }
}
