package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonStreamContext;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where the annotated values of one document are, noted while it is written and replayed once it is indexed.
 *
 * <p>A place is a position among siblings, which the generator counts anyway and which no indentation, escape or rename
 * can shift. The log is in document order. An entry is a run of siblings with a priority, or a step into a container
 * on the way to one.
 */
final class MarkLog {
    private static final int DEPTH = 0;
    private static final int FIRST = 1;
    private static final int COUNT = 2;
    private static final int PRIORITY = 3;
    private static final int WIDTH = 4;

    /** Takes the runs of a log. */
    interface Reader {
        void run(Node first, Node last, Priority priority);
    }

    private int[] entries = new int[16 * WIDTH];
    private int size;
    private int lastClosed = -1;

    /** The position at each depth that the log leads to. Only the first {@link #known} count. */
    private int[] path = new int[16];

    private int known;

    boolean isEmpty() {
        return size == 0;
    }

    /** Begins a run with the next value that is written in a container. Returns what {@link #close} takes. */
    int open(JsonStreamContext container, Priority priority) {
        int depth = container.getNestingDepth();
        if (depth >= path.length) {
            path = Arrays.copyOf(path, 2 * depth);
        }
        int shared = Math.min(known, depth);
        JsonStreamContext around = container;
        for (int level = depth - 1; level >= 0; level--) {
            around = around.getParent();
            int position = around.getEntryCount() - 1;
            if (path[level] != position) {
                path[level] = position;
                shared = Math.min(shared, level);
            }
        }
        for (int level = shared; level < depth; level++) {
            append(level, path[level], 0);
        }
        path[depth] = container.getEntryCount();
        known = depth + 1;
        return append(depth, path[depth], priority.value());
    }

    /** Ends a run. It is empty if a member was left out, and long if one was unwrapped. */
    void close(int entry, JsonStreamContext container) {
        entries[entry + COUNT] = container.getEntryCount() - entries[entry + FIRST];
        int before = entry - WIDTH;
        if (entry + WIDTH == size
                && before == lastClosed
                && entries[before + DEPTH] == entries[entry + DEPTH]
                && entries[before + PRIORITY] == entries[entry + PRIORITY]
                && entries[before + FIRST] + entries[before + COUNT] == entries[entry + FIRST]) {
            entries[before + COUNT] += entries[entry + COUNT];
            size = entry;
            known = entries[entry + DEPTH];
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
        size += WIDTH;
        return size - WIDTH;
    }

    /** Finds the runs in the document that was written, outer ones first. Passes each sibling about once. */
    void replay(Node root, Reader reader) {
        @Nullable Node[] at = new Node[path.length + 1];
        for (int entry = 0; entry < size; entry += WIDTH) {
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
                reader.run(first, last, new Priority(entries[entry + PRIORITY]));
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
