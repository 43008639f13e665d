package dev.pjs.frame;

import dev.pjs.document.Node;
import dev.pjs.frame.Cutter.Stretch;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A draft, divided into holes and the stretches between them.
 *
 * <p>An array is always a prefix of its final self (M2), so all that follows a late element in its array has to wait for
 * it. That element is then as urgent as the most urgent thing behind it.
 *
 * @param holes in the order of the document, as are the stretches
 */
record Backlog(List<Hole> holes, List<Ready> stretches) {
    /** A stretch that is at hand, and the late element that it has to wait for, if any. */
    record Ready(Stretch stretch, int priority, @Nullable Hole behind) {}

    static Backlog of(Part part, Draft draft, Ranking ranking) {
        Backlog backlog = new Backlog(new ArrayList<>(), new ArrayList<>());
        TreeMap<Integer, Node> cuts = cuts(draft, ranking);
        Deque<Hole> lateElements = new ArrayDeque<>();
        for (Node first : cuts.values()) {
            while (!lateElements.isEmpty()
                    && lateElements.element().standIn().parent().end() <= first.start()) {
                lateElements.pop();
            }
            Hole behind = lateElements.peek();
            Draft.Gap gap =
                    backlog.holes.size() < draft.gaps().size() ? draft.gaps().get(backlog.holes.size()) : null;
            if (gap != null && gap.standIn().equals(first)) {
                Hole hole = new Hole(part, gap, ranking.placeOf(first), behind);
                backlog.holes.add(hole);
                if (first.depth() > 0 && !first.isMember()) {
                    lateElements.push(hole);
                }
            } else {
                Map.Entry<Integer, Node> next = cuts.higherEntry(first.start());
                int priority = ranking.priorityOf(first).value();
                backlog.stretches.add(
                        new Ready(new Stretch(first, next == null ? null : next.getValue()), priority, behind));
                if (behind != null) {
                    behind.holdsUp(priority);
                }
            }
        }
        return backlog;
    }

    /** The values at which the priority changes, a hole begins or ends, or the wait for one ends. By their offsets. */
    private static TreeMap<Integer, Node> cuts(Draft draft, Ranking ranking) {
        TreeMap<Integer, Node> cuts = new TreeMap<>();
        Span previous = null;
        for (Span span : ranking.spans()) {
            if (previous == null || !previous.priority().equals(span.priority())) {
                cuts.put(span.first().start(), span.first());
            }
            previous = span;
        }
        for (Draft.Gap gap : draft.gaps()) {
            Node standIn = gap.standIn();
            Node afterArray = standIn.depth() > 0 && !standIn.isMember()
                    ? standIn.parent().following()
                    : null;
            for (Node cut : new Node[] {standIn, standIn.following(), afterArray}) {
                if (cut != null) {
                    cuts.put(cut.start(), cut);
                }
            }
        }
        return cuts;
    }
}
