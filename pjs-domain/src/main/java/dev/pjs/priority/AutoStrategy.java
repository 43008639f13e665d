package dev.pjs.priority;

import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy.Marker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The {@code auto} strategy. It walks breadth first through the outer containers of a document. Short values such as
 * titles and totals ("facts") go first, then the first rows of each collection. {@link BulkDetector} goes last, and
 * everything else keeps the medium priority.
 */
final class AutoStrategy {
    private static final Priority FACTS = new Priority(90);
    private static final Priority FIRST_ROWS = new Priority(70);

    /** 2 KiB, less room for the frame around the facts. */
    private static final int FACT_BUDGET = 1800;

    private static final int ROW_BUDGET = 12 << 10;

    /** A value of this size or less is never taken apart. */
    private static final int SMALL = 1024;

    private static final int TINY = 256;
    private static final int MAX_FACT_DEPTH = 4;

    /** How many values the outline may visit, however large the document is. */
    private static final int MAX_VISITS = 2048;

    private final Marker marker;
    private final List<Node> outline = new ArrayList<>();
    private final List<Fact> facts = new ArrayList<>();
    private final List<Rows> collections = new ArrayList<>();
    private int visits;

    AutoStrategy(Marker marker) {
        this.marker = marker;
    }

    void survey(Node root) {
        if (root.size() <= FACT_BUDGET) {
            marker.mark(root, FACTS, "a small document");
            for (Node child = root.isObject() ? root.firstChild() : null; child != null; child = child.next()) {
                BulkDetector.markByName(child, marker);
            }
            return;
        }
        // Even if the whole document is bulk, its first rows come first.
        BulkDetector.markByShape(root, marker);
        if (root.hasChildren()) {
            outline.add(root);
        }
        for (int i = 0; i < outline.size(); i++) {
            visit(outline.get(i));
        }
        chooseFacts();
        chooseRows();
    }

    private void visit(Node container) {
        Node first = Objects.requireNonNull(container.firstChild());
        if (++visits > MAX_VISITS) {
            BulkDetector.search(first, marker);
        } else if (!container.isArray() && !isMap(container, first)) {
            sortMembers(first);
        } else if (first.size() > ROW_BUDGET && first.hasChildren()) {
            // Too large for a row: look inside the first, as if it were the only one.
            sort(first);
            BulkDetector.search(first.next(), marker);
        } else {
            collections.add(new Rows(collections.size(), first));
        }
    }

    private void sortMembers(Node first) {
        Node member = first;
        for (; member != null && ++visits <= MAX_VISITS; member = member.next()) {
            sort(member);
        }
        BulkDetector.search(member, marker);
    }

    private void sort(Node value) {
        if (BulkDetector.markByName(value, marker)
                || (value.size() > SMALL && BulkDetector.markByShape(value, marker))) {
            return;
        }
        if (value.size() > SMALL) {
            if (value.hasChildren()) {
                outline.add(value);
            }
        } else if (value.depth() <= MAX_FACT_DEPTH) {
            Fact fact = new Fact(value);
            // Below the root, a wide object is more likely a table of names, and half of one helps nobody.
            if (fact.wellKnown || value.depth() == 1 || value.parent().childCount() <= 32) {
                facts.add(fact);
            }
        }
    }

    /** Whether an object's members are rows under keys, judged by how many they are and how alike. */
    private static boolean isMap(Node object, Node first) {
        int members = object.childCount();
        if (members < (first.isObject() ? 4 : first.isArray() ? 33 : 257)) {
            return false;
        }
        boolean many = members > 32;
        String shape = firstName(first);
        for (Node member = first; member != null && member.index() < 48; member = member.next()) {
            if (member.kind() != first.kind() || (!many && !shape.equals(firstName(member)))) {
                return false;
            }
        }
        return true;
    }

    private static String firstName(Node object) {
        Node member = object.firstChild();
        return member == null ? "" : member.name();
    }

    private void chooseFacts() {
        facts.sort(Comparator.comparingInt(fact -> fact.rank));
        int left = FACT_BUDGET;
        for (Fact fact : facts) {
            if (fact.cost <= left) {
                left -= fact.cost;
                marker.mark(fact.value, FACTS, fact.wellKnown ? "a fact, by its name" : "a small value near the root");
            }
        }
    }

    /** Spends the budget row by row, always on the collection that has received least. */
    private void chooseRows() {
        Queue<Rows> waiting = new PriorityQueue<>(
                Comparator.comparingInt((Rows rows) -> rows.bytes).thenComparingInt(rows -> rows.order));
        waiting.addAll(collections);
        int left = ROW_BUDGET;
        for (Rows rows = waiting.poll(); rows != null; rows = waiting.poll()) {
            int taken = rows.take(left);
            left -= taken;
            if (taken > 0) {
                waiting.add(rows);
            }
        }
        for (Rows rows : collections) {
            if (rows.last != null) {
                marker.mark(rows.first, rows.last, FIRST_ROWS, "the first rows");
            }
            BulkDetector.search(rows.next, marker);
        }
    }

    private static final class Fact {
        final Node value;
        final boolean wellKnown;
        final int rank;
        final int cost;

        Fact(Node value) {
            this.value = value;
            this.wellKnown = NameHeuristics.isFact(value.name());
            this.rank = (wellKnown ? 0 : value.size() <= TINY ? 10 : 20) + value.depth();
            // On the wire a fact may also need the names that lead to it and that of a container after it (M3).
            int bytes = value.size();
            for (Node step = value; step.depth() > 0; step = step.parent()) {
                bytes += step.start() - step.entryStart() + 2;
            }
            Node next = value.next();
            this.cost = bytes + (next != null && next.isContainer() ? next.start() - next.entryStart() + 5 : 0);
        }
    }

    private static final class Rows {
        final int order;
        final Node first;

        @Nullable
        Node last;

        @Nullable
        Node next;

        int bytes;

        Rows(int order, Node first) {
            this.order = order;
            this.first = first;
            this.next = first;
        }

        /** Takes one row, or a few if they are tiny, as far as the budget allows. Returns their size. */
        int take(int budget) {
            int taken = 0;
            while (taken < TINY && next != null && next.end() - next.entryStart() < budget - taken) {
                taken += next.end() - next.entryStart() + 1;
                last = next;
                next = next.next();
            }
            bytes += taken;
            return taken;
        }
    }
}
