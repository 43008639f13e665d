package dev.pjs.priority;

import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One strategy over another. Since the innermost mark wins, the lower one's marks are kept out of the upper one's. */
record Overlay(PriorityStrategy upper, PriorityStrategy lower) implements PriorityStrategy {
    private record Mark(Node first, Node last, Priority priority, String reason) {}

    @Override
    public void rank(Node root, Marker marker) {
        List<Mark> marks = new ArrayList<>();
        upper.rank(root, (first, last, priority, reason) -> marks.add(new Mark(first, last, priority, reason)));
        TreeMap<Integer, Integer> covered = covered(marks);
        lower.rank(root, (first, last, priority, reason) -> {
            Map.Entry<Integer, Integer> around = covered.floorEntry(first.start());
            if (around == null || around.getValue() <= first.start()) {
                marker.mark(first, last, priority, reason);
            } else if (around.getValue() < last.end()) {
                marker.mark(first.seek(around.getValue() + 1), last, priority, reason);
            }
        });
        marks.forEach(mark -> marker.mark(mark.first, mark.last, mark.priority, mark.reason));
    }

    /** The ranges of offsets under the marks, each end by its start, none inside another. */
    private static TreeMap<Integer, Integer> covered(List<Mark> marks) {
        List<Mark> inOrder = new ArrayList<>(marks);
        inOrder.sort(Comparator.comparingInt(mark -> mark.first.start()));
        TreeMap<Integer, Integer> ranges = new TreeMap<>();
        int start = 0;
        int end = -1;
        for (Mark mark : inOrder) {
            start = mark.first.entryStart() > end + 1 || end < 0 ? mark.first.start() : start;
            end = Math.max(end, mark.last.end());
            ranges.put(start, end);
        }
        return ranges;
    }
}
