package dev.pjs.priority;

import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One strategy over another. Since the innermost mark wins, the lower one's marks are kept out of the upper one's. */
record OverlayStrategy(PriorityStrategy upper, PriorityStrategy lower) implements PriorityStrategy {
    private record Mark(Node first, Node last, Priority priority, String reason) {}

    @Override
    public void rank(Node root, Marker marker) {
        List<Mark> marks = new ArrayList<>();
        upper.rank(root, (first, last, priority, reason) -> marks.add(new Mark(first, last, priority, reason)));
        long[] covered = covered(marks);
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
        marks.forEach(mark -> marker.mark(mark.first, mark.last, mark.priority, mark.reason));
    }

    /** The ranges of offsets under the marks, in order, each stretched to the furthest end of those before it. */
    private static long[] covered(List<Mark> marks) {
        long[] ranges = marks.stream()
                .mapToLong(mark -> range(mark.first.start(), mark.last.end()))
                .sorted()
                .toArray();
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
