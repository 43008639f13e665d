package dev.pjs.frame.late;

import dev.pjs.document.Node;
import dev.pjs.frame.cut.PatchCutter.ValueRange;
import dev.pjs.priority.Ranking;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A draft, divided into slots and the ranges between them.
 *
 * <p>An array is always a prefix of its final self (M2), so all that follows a late element in its array has to wait for
 * it. That element is then as urgent as the most urgent thing behind it.
 *
 * @param slots in the order of the document, as are the ranges
 */
record DraftPartition(List<LateValueSlot> slots, List<Ready> ranges) {
    /** A range that is available now, and the late element that it has to wait for, if any. */
    record Ready(ValueRange range, int priority, @Nullable LateValueSlot behind) {}

    static DraftPartition of(DraftSender sender, DraftContent draft, Ranking ranking) {
        DraftPartition partition = new DraftPartition(new ArrayList<>(), new ArrayList<>());
        TreeMap<Integer, Node> cuts = cuts(draft, ranking);
        Deque<LateValueSlot> lateElements = new ArrayDeque<>();
        for (Node first : cuts.values()) {
            while (!lateElements.isEmpty()
                    && lateElements.element().placeholder().parent().end() <= first.start()) {
                lateElements.pop();
            }
            LateValueSlot behind = lateElements.peek();
            DraftContent.LateEntry entry =
                    partition.slots.size() < draft.lateEntries().size()
                            ? draft.lateEntries().get(partition.slots.size())
                            : null;
            if (entry != null && entry.placeholder().equals(first)) {
                LateValueSlot slot = new LateValueSlot(sender, entry, ranking.placeOf(first), behind);
                partition.slots.add(slot);
                if (first.depth() > 0 && !first.isMember()) {
                    lateElements.push(slot);
                }
            } else {
                Map.Entry<Integer, Node> next = cuts.higherEntry(first.start());
                int priority = ranking.priorityOf(first).value();
                partition.ranges.add(
                        new Ready(new ValueRange(first, next == null ? null : next.getValue()), priority, behind));
                if (behind != null) {
                    behind.inheritPriority(priority);
                }
            }
        }
        return partition;
    }

    /** The values at which the priority changes, a slot begins or ends, or the wait for one ends. By their offsets. */
    private static TreeMap<Integer, Node> cuts(DraftContent draft, Ranking ranking) {
        TreeMap<Integer, Node> cuts = new TreeMap<>();
        ranking.spans().forEach(span -> cuts.put(span.first().start(), span.first()));
        for (DraftContent.LateEntry entry : draft.lateEntries()) {
            Node placeholder = entry.placeholder();
            Node afterArray = placeholder.depth() > 0 && !placeholder.isMember()
                    ? placeholder.parent().following()
                    : null;
            for (Node cut : new Node[] {placeholder, placeholder.following(), afterArray}) {
                if (cut != null) {
                    cuts.put(cut.start(), cut);
                }
            }
        }
        return cuts;
    }
}
