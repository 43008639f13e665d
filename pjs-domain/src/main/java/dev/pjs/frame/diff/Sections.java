package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.MemberEdit.Action;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each changed section its priority, and divides an edit into one for each priority (U4, U5). */
final class Sections {
    private final Supplier<Ranking> rankBase;
    private final List<Span> nextSpans;
    private final Budget budget;

    /** Made when the first removal needs it. */
    private @Nullable List<Span> baseSpans;

    Sections(Supplier<Ranking> rankBase, Ranking next, Budget budget) {
        this.rankBase = rankBase;
        this.nextSpans = next.spans();
        this.budget = budget;
    }

    /** Sends the edit of the root, the highest priority first. */
    void send(Node root, Edit edit, EditFrames frames) {
        if (!(edit instanceof ObjectEdit object && object.holdsSections)) {
            frames.addSections(highest(nextSpans, root), edit);
            return;
        }
        BitSet priorities = new BitSet();
        ObjectEdit ranked = rank(object, priorities);
        budget.expect(ranked.size());
        for (int priority = priorities.length() - 1;
                priority >= 0;
                priority = priorities.previousSetBit(priority - 1)) {
            frames.addSections(priority, select(ranked, priority));
        }
    }

    /** The same edit with a priority for each member. Adds all that it uses to the set. */
    private ObjectEdit rank(ObjectEdit object, BitSet priorities) {
        ObjectEdit.Builder ranked = new ObjectEdit.Builder();
        for (MemberEdit member : object.members) {
            Edit edit = member.edit();
            int priority = 0;
            if (edit instanceof ObjectEdit inner && inner.holdsSections) {
                BitSet inside = new BitSet();
                edit = rank(inner, inside);
                priority = inside.length() - 1;
                priorities.or(inside);
                // Sections that travel together may also be replaced together.
                Replacement whole = new Replacement(member.node());
                edit = inside.cardinality() == 1 && whole.size() < edit.size() ? whole : edit;
            } else if (!member.isAnchor()) {
                priority = highest(member.action() == Action.REMOVE ? baseSpans() : nextSpans, member.node());
                priorities.set(priority);
            }
            ranked.add(new MemberEdit(member.node(), member.action(), edit, priority));
        }
        return ranked.build(true);
    }

    /** The part of an edit that has one priority, for a receiver that has applied the higher ones. */
    private ObjectEdit select(ObjectEdit object, int priority) {
        budget.spend(Long.BYTES * (long) object.members.size());
        ObjectEdit.Builder selected = new ObjectEdit.Builder();
        for (MemberEdit member : object.members) {
            Edit edit = member.priority() == priority ? member.edit() : null;
            if (member.priority() >= priority && member.edit() instanceof ObjectEdit inner && inner.holdsSections) {
                ObjectEdit part = select(inner, priority);
                edit = part.members.isEmpty() ? null : part;
            }
            if (member.priority() == priority) {
                selected.add(member.with(edit));
            } else if (member.action() == Action.STAY
                    || (member.priority() > priority && member.action() != Action.REMOVE)) {
                selected.add(new MemberEdit(member.node(), Action.STAY, edit));
            }
        }
        return selected.build(true);
    }

    private List<Span> baseSpans() {
        if (baseSpans == null) {
            baseSpans = rankBase.get().spans();
        }
        return baseSpans;
    }

    /** The highest priority among the scalars and the empty containers of a value. */
    private static int highest(List<Span> spans, Node value) {
        int highest = 0;
        Node first = value;
        for (int i = spanAt(spans, value.start()); first != null && first.start() < value.end(); i++) {
            Node next = i + 1 < spans.size() ? spans.get(i + 1).first() : null;
            int priority = spans.get(i).priority().value();
            if (priority > highest && (next == null || holdsLeafBefore(first, next.start()))) {
                highest = priority;
            }
            first = next;
        }
        return highest;
    }

    /** False for a span that only opens containers. */
    private static boolean holdsLeafBefore(Node first, int end) {
        Node leaf = first;
        for (Node child = first; child != null && leaf.start() < end; child = child.firstChild()) {
            leaf = child;
        }
        return leaf.start() < end;
    }

    private static int spanAt(List<Span> spans, int offset) {
        int low = 0;
        for (int high = spans.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (spans.get(middle).first().start() <= offset) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
