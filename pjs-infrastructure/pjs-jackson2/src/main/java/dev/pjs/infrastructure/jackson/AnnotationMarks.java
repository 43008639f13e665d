package dev.pjs.infrastructure.jackson;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The annotations of one written object, as a strategy for its document. */
record AnnotationMarks(Document written, MarkLog log) implements PriorityStrategy {
    private static final String REASON = "@JsonPriority";

    @Override
    public void rank(Node root, Marker marker) {
        if (root.size() == written.size()) {
            log.replay(root, (first, last, priority) -> marker.mark(first, last, priority, REASON));
            return;
        }
        // A name was written twice, as by an any-getter, and positions have shifted since the duplicates were removed.
        Twins twins = new Twins(root, written.depth());
        log.replay(written.root(), (first, last, priority) -> {
            for (Node node = first; node != null && node.index() <= last.index(); node = node.next()) {
                Node twin = twins.of(node);
                if (twin != null) {
                    marker.mark(twin, priority, REASON);
                }
            }
        });
    }

    /** Finds the value with the same pointer in another document. Remembers one container at each depth. */
    private static final class Twins {
        private record Children(Node parent, Map<Object, Node> byKey) {}

        private final Node root;
        private final @Nullable Children[] byDepth;

        Twins(Node root, int depth) {
            this.root = root;
            this.byDepth = new Children[depth];
        }

        @Nullable
        Node of(Node node) {
            if (node.depth() == 0) {
                return root;
            }
            Children known = byDepth[node.depth() - 1];
            if (known == null || !known.parent.equals(node.parent())) {
                known = new Children(node.parent(), new HashMap<>());
                byDepth[node.depth() - 1] = known;
                Node parent = of(node.parent());
                for (Node child = parent == null ? null : parent.firstChild(); child != null; child = child.next()) {
                    known.byKey.put(key(child), child);
                }
            }
            return known.byKey.get(key(node));
        }

        private static Object key(Node node) {
            return node.isMember() ? node.name() : Integer.valueOf(node.index());
        }
    }
}
