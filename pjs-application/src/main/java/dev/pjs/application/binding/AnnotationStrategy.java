package dev.pjs.application.binding;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies the {@code @JsonPriority} annotations that were recorded while a document was written. */
record AnnotationStrategy(Document written, PriorityRangeLog<?> log) implements PriorityStrategy {
    private static final String REASON = "@JsonPriority";

    @Override
    public void rank(Node root, Marker marker) {
        if (root.size() == written.size()) {
            log.replay(root, (first, last, priority) -> marker.mark(first, last, priority, REASON));
            return;
        }
        // A name was written twice, as by an any-getter, and positions have shifted since the duplicates were removed.
        NodeLookup lookup = new NodeLookup(root, written.depth());
        log.replay(written.root(), (first, last, priority) -> {
            for (Node node = first; node != null && node.index() <= last.index(); node = node.next()) {
                Node match = lookup.of(node);
                if (match != null) {
                    marker.mark(match, priority, REASON);
                }
            }
        });
    }

    /** Finds the node with the same pointer in another document. Caches the children of one container at each depth. */
    private static final class NodeLookup {
        private record Children(Node parent, Map<Object, Node> byKey) {}

        private final Node root;
        private final @Nullable Children[] byDepth;

        NodeLookup(Node root, int depth) {
            this.root = root;
            this.byDepth = new Children[depth];
        }

        @Nullable
        Node of(Node node) {
            if (node.depth() == 0) {
                return root;
            }
            Children cached = byDepth[node.depth() - 1];
            if (cached == null || !cached.parent.equals(node.parent())) {
                cached = new Children(node.parent(), new HashMap<>());
                byDepth[node.depth() - 1] = cached;
                Node parent = of(node.parent());
                for (Node child = parent == null ? null : parent.firstChild(); child != null; child = child.next()) {
                    cached.byKey.put(key(child), child);
                }
            }
            return cached.byKey.get(key(node));
        }

        private static Object key(Node node) {
            return node.isMember() ? node.name() : Integer.valueOf(node.index());
        }
    }
}
