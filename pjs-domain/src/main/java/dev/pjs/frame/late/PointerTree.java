package dev.pjs.frame.late;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Pointers, merged where they begin alike, so that one walk of a document finds them all. */
final class PointerTree<T> {
    private final JsonPointer example;
    private final Map<String, PointerTree<T>> children = new HashMap<>();
    private @Nullable T value;

    private PointerTree(JsonPointer example) {
        this.example = example;
    }

    /**
     * Hands over each value with the node that its pointer names.
     *
     * @throws IllegalArgumentException if a pointer names none
     */
    static <T> void find(Node root, Map<JsonPointer, T> values, BiConsumer<Node, T> found) {
        PointerTree<T> tree = new PointerTree<>(JsonPointer.ROOT);
        values.forEach((pointer, value) -> {
            PointerTree<T> branch = tree;
            for (String token : pointer.tokens()) {
                branch = branch.children.computeIfAbsent(token, absent -> new PointerTree<>(pointer));
            }
            branch.value = value;
        });
        tree.walk(root, found);
    }

    private void walk(Node node, BiConsumer<Node, T> found) {
        if (value != null) {
            found.accept(node, value);
        }
        for (Node child = node.firstChild(); child != null && !children.isEmpty(); child = child.next()) {
            PointerTree<T> branch = children.remove(child.isMember() ? child.name() : String.valueOf(child.index()));
            if (branch != null) {
                branch.walk(child, found);
            }
        }
        if (!children.isEmpty()) {
            throw new IllegalArgumentException(
                    "there is no value at '" + children.values().iterator().next().example + "'");
        }
    }
}
