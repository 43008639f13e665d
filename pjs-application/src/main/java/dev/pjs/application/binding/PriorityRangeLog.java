package dev.pjs.application.binding;

import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Records the positions of annotated values while a document is written, and finds their nodes once it is indexed.
 *
 * <p>A position is an index among siblings. The generator counts those anyway, and unlike a byte offset or a name it is
 * not affected by indentation, escaping or renaming. Entries are in document order. Each is either a range of siblings
 * with a priority, or a step into a container that holds such a range.
 */
final class PriorityRangeLog<C> {
    private static final int DEPTH = 0;
    private static final int FIRST = 1;
    private static final int COUNT = 2;
    private static final int PRIORITY = 3;
    private static final int ENTRY_INTS = 4;

    /** Receives each range of siblings with its priority. */
    interface RangeConsumer {
        void range(Node first, Node last, Priority priority);
    }

    private final WriteContexts<C> contexts;
    private int[] entries = new int[16 * ENTRY_INTS];
    private int size;
    private int lastClosed = -1;

    /** The sibling index at each depth on the way to the last entry. Only the first {@link #pathLength} are valid. */
    private int[] path = new int[16];

    private int pathLength;

    PriorityRangeLog(WriteContexts<C> contexts) {
        this.contexts = contexts;
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Begins a range at the next value that is written in a container. Returns the handle for {@link #close}. */
    int open(C container, Priority priority) {
        int depth = contexts.depth(container);
        if (depth >= path.length) {
            path = Arrays.copyOf(path, 2 * depth);
        }
        int shared = Math.min(pathLength, depth);
        C ancestor = container;
        for (int level = depth - 1; level >= 0; level--) {
            ancestor = contexts.parent(ancestor);
            int position = contexts.count(ancestor) - 1;
            if (path[level] != position) {
                path[level] = position;
                shared = Math.min(shared, level);
            }
        }
        for (int level = shared; level < depth; level++) {
            append(level, path[level], 0);
        }
        path[depth] = contexts.count(container);
        pathLength = depth + 1;
        return append(depth, path[depth], priority.value());
    }

    /** Ends a range. It is empty if the member was omitted, and has several values if the member was unwrapped. */
    void close(int entry, C container) {
        entries[entry + COUNT] = contexts.count(container) - entries[entry + FIRST];
        int before = entry - ENTRY_INTS;
        if (entry + ENTRY_INTS == size
                && before == lastClosed
                && entries[before + DEPTH] == entries[entry + DEPTH]
                && entries[before + PRIORITY] == entries[entry + PRIORITY]
                && entries[before + FIRST] + entries[before + COUNT] == entries[entry + FIRST]) {
            entries[before + COUNT] += entries[entry + COUNT];
            size = entry;
            pathLength = entries[entry + DEPTH];
        } else {
            lastClosed = entry;
        }
    }

    private int append(int depth, int first, int priority) {
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, 2 * size);
        }
        entries[size + DEPTH] = depth;
        entries[size + FIRST] = first;
        entries[size + COUNT] = 0;
        entries[size + PRIORITY] = priority;
        size += ENTRY_INTS;
        return size - ENTRY_INTS;
    }

    /** Finds the ranges in the written document, outer ones first. Visits each sibling about once. */
    void replay(Node root, RangeConsumer consumer) {
        @Nullable Node[] at = new Node[path.length + 1];
        for (int entry = 0; entry < size; entry += ENTRY_INTS) {
            int depth = entries[entry + DEPTH];
            Node from = depth == 0 ? root : at[depth] != null ? at[depth] : firstChild(at[depth - 1]);
            if (from == null) {
                // The members of this container were all left out.
                at[depth + 1] = null;
                continue;
            }
            Node first = advance(from, entries[entry + FIRST]);
            if (!first.equals(at[depth])) {
                at[depth] = first;
                at[depth + 1] = null;
            }
            if (entries[entry + COUNT] > 0) {
                Node last = advance(first, first.index() + entries[entry + COUNT] - 1);
                consumer.range(first, last, new Priority(entries[entry + PRIORITY]));
            }
        }
    }

    private static @Nullable Node firstChild(@Nullable Node container) {
        return container == null ? null : container.firstChild();
    }

    /** The sibling at a position, or the last one. */
    private static Node advance(Node from, int position) {
        Node node = from;
        for (Node next; node.index() < position && (next = node.next()) != null; ) {
            node = next;
        }
        return node;
    }
}
