package dev.pjs.priority;

import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Collects marks, which nest, and flattens them into spans, which do not. The innermost mark wins. */
final class MarkCollector implements PriorityStrategy.Marker {
    private record Mark(Node first, Node last, Priority priority, String reason) {}

    private static final Comparator<Mark> OUTERMOST_FIRST = (a, b) -> a.first.start() != b.first.start()
            ? Integer.compare(a.first.start(), b.first.start())
            : Integer.compare(b.last.end(), a.last.end());

    private final List<Mark> marks = new ArrayList<>();
    private final Node root;

    /** Begins with a mark on the whole document. */
    MarkCollector(Node root, Priority priority, String reason) {
        this.root = root;
        marks.add(new Mark(root, root, priority, reason));
    }

    @Override
    public void mark(Node first, Node last, Priority priority, String reason) {
        boolean siblings = first.depth() == last.depth()
                && (first.depth() == 0 || first.parent().equals(last.parent()));
        if (!siblings || last.index() < first.index() || !rootOf(first).equals(root)) {
            throw new IllegalArgumentException("cannot mark " + first.pointer() + " to " + last.pointer()
                    + ": expected values of one container of this document, in order");
        }
        add(first, last, Objects.requireNonNull(priority, "priority"), Objects.requireNonNull(reason, "reason"));
    }

    private void add(Node first, Node last, Priority priority, String reason) {
        if (first.depth() == 0) {
            marks.set(0, new Mark(first, last, priority, reason));
        } else {
            marks.add(new Mark(first, last, priority, reason));
        }
    }

    List<Span> flatten() {
        if (marks.size() == 1) {
            return List.of(new Span(root, top(marks).priority, top(marks).reason));
        }
        marks.sort(OUTERMOST_FIRST);
        List<Span> spans = new ArrayList<>(2 * marks.size());
        List<Mark> open = new ArrayList<>();
        for (Mark mark : marks) {
            closeBefore(mark.first.start(), open, spans);
            open.add(mark);
            begin(mark.first, mark, spans);
        }
        closeBefore(root.end() - 1, open, spans);
        return spans;
    }

    /** Ends the open marks that end by an offset. What follows each belongs to the mark around it again. */
    private static void closeBefore(int offset, List<Mark> open, List<Span> spans) {
        while (open.size() > 1 && top(open).last.end() <= offset) {
            Node last = top(open).last;
            while (open.size() > 1 && top(open).last.end() <= last.end()) {
                open.remove(open.size() - 1);
            }
            Node following = last.following();
            if (following != null) {
                begin(following, top(open), spans);
            }
        }
    }

    private static void begin(Node first, Mark mark, List<Span> spans) {
        if (!spans.isEmpty() && top(spans).first().start() == first.start()) {
            spans.remove(spans.size() - 1);
        }
        spans.add(new Span(first, mark.priority, mark.reason));
    }

    private static <T> T top(List<T> stack) {
        return stack.get(stack.size() - 1);
    }

    private static Node rootOf(Node node) {
        Node root = node;
        while (root.depth() > 0) {
            root = root.parent();
        }
        return root;
    }
}
