package dev.pjs.priority;

import dev.pjs.document.Node;
import java.util.Arrays;
import java.util.stream.LongStream;

/** One strategy over another. Since the innermost mark wins, the lower one's marks are kept out of the upper one's. */
record OverlayStrategy(PriorityStrategy upper, PriorityStrategy lower) implements PriorityStrategy {
    @Override
    public void rank(Node root, Marker marker) {
        LongStream.Builder ranges = LongStream.builder();
        upper.rank(root, (first, last, priority, reason) -> {
            marker.mark(first, last, priority, reason);
            ranges.add(range(first.start(), last.end()));
        });
        long[] covered = covered(ranges.build().toArray());
        lower.rank(root, (first, last, priority, reason) -> {
            Node free = first;
            for (int end = coveredTo(free, covered); end > free.start(); end = coveredTo(free, covered)) {
                if (end >= last.end()) {
                    return;
                }
                free = free.seek(end + 1);
            }
            marker.mark(free, last, priority, reason);
        });
    }

    /** The ranges of offsets under the marks, in order, each stretched to the furthest end of those before it. */
    private static long[] covered(long[] ranges) {
        Arrays.sort(ranges);
        for (int i = 1; i < ranges.length; i++) {
            ranges[i] = range((int) (ranges[i] >>> 32), Math.max((int) ranges[i], (int) ranges[i - 1]));
        }
        return ranges;
    }

    /** How far the marks reach that begin at a value or before it. */
    private static int coveredTo(Node value, long[] ranges) {
        int last = -Arrays.binarySearch(ranges, range(value.start(), Integer.MAX_VALUE)) - 2;
        return last < 0 ? 0 : (int) ranges[last];
    }

    private static long range(int start, int end) {
        return (long) start << 32 | end;
    }
}
