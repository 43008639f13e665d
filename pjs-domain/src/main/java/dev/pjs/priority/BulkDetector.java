package dev.pjs.priority;

import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy.Marker;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for the {@code auto} strategy, the bulk that a page can do without at first: long text, encoded binary
 * data, long arrays of numbers, and members with names such as "logs".
 */
final class BulkDetector {
    /** Taking a value out of its row repeats the names above it. It must be this many times longer than they are. */
    private static final int MIN_SIZE_TO_PATH_RATIO = 80;

    private static final int MIN_BYTES = 1024;

    /** Rows tend to be alike, so after this many without bulk only very large values are still examined. */
    private static final int MAX_ROWS_WITHOUT_BULK = 6;

    private static final int ALWAYS_EXAMINED_BYTES = 64 << 10;
    private static final int SAMPLE = 8;
    private static final int TEXT_SAMPLE = 96;

    private BulkDetector() {}

    /** Marks a member whose name says that it can wait. {@code "debug":true} is too small to be worth deferring. */
    static boolean markByName(Node value, Marker marker) {
        Priority priority =
                value.hasChildren() || value.size() > 256 ? NameHeuristics.lowPriorityOf(value.name()) : null;
        return priority != null && mark(value, priority, "can wait, by its name", marker);
    }

    /** Marks a large value if it is text, binary data or numbers. */
    static boolean markByShape(Node value, Marker marker) {
        if (value.kind() == Node.Kind.STRING) {
            return isEncoded(value.text(TEXT_SAMPLE))
                    ? mark(value, Priority.BACKGROUND, "base64 or other encoded data", marker)
                    : mark(value, Priority.LOW, "long text", marker);
        }
        Node innermost = value;
        Node first = value.isArray() ? value.firstChild() : null;
        while (first != null && first.isArray() && first.depth() - value.depth() < 4) {
            innermost = first;
            first = first.firstChild();
        }
        if (first == null) {
            return false;
        } else if (areNumbers(first)) {
            return mark(value, Priority.LOW, innermost.equals(value) ? "a numeric series" : "coordinates", marker);
        }
        boolean longTexts = value.depth() > 0 && first.kind() == Node.Kind.STRING && first.size() > MIN_BYTES;
        return longTexts && mark(value, Priority.LOW, "long text", marker);
    }

    /** Marks the bulk in a value and in those that follow it in its container. */
    static void search(@Nullable Node first, Marker marker) {
        Deque<Cursor> open = new ArrayDeque<>();
        if (first != null) {
            open.push(new Cursor(first, 0));
        }
        while (!open.isEmpty()) {
            Cursor cursor = open.element();
            Node value = cursor.advance();
            if (value == null) {
                if (open.pop().found && !open.isEmpty()) {
                    open.element().hit();
                }
                continue;
            }
            int pathBytes = cursor.pathBytes + value.start() - value.entryStart() + 4;
            // A string in an array could not wait for the elements after it (M2).
            if (value.size() < Math.max(MIN_BYTES, MIN_SIZE_TO_PATH_RATIO * (long) pathBytes)
                    || !(value.isMember() || value.isContainer())) {
                continue;
            }
            if (markByName(value, marker) || markByShape(value, marker)) {
                cursor.hit();
            } else {
                Node child = value.firstChild();
                if (child != null) {
                    open.push(new Cursor(child, pathBytes));
                }
            }
        }
    }

    private static boolean mark(Node value, Priority priority, String reason, Marker marker) {
        marker.mark(value, priority, reason);
        return true;
    }

    private static boolean areNumbers(Node first) {
        boolean any = false;
        for (Node value = first; value != null && value.index() < SAMPLE; value = value.next()) {
            if (value.kind() != Node.Kind.NUMBER && value.kind() != Node.Kind.NULL) {
                return false;
            }
            any |= value.kind() == Node.Kind.NUMBER;
        }
        return any;
    }

    private static boolean isEncoded(String sample) {
        for (int i = 0; i < sample.length(); i++) {
            char c = sample.charAt(i);
            if (c > 'z' || !(Character.isLetterOrDigit(c) || "+/-_\r\n".indexOf(c) >= 0)) {
                return sample.startsWith("data:");
            }
        }
        return true;
    }

    /** A place among the children of one container. */
    private static final class Cursor {
        final int pathBytes;
        boolean found;
        private final boolean inRows;
        private @Nullable Node next;
        private int misses;

        Cursor(Node first, int pathBytes) {
            this.next = first;
            this.pathBytes = pathBytes;
            this.inRows = !first.isMember() || first.parent().childCount() > 64;
        }

        void hit() {
            found = true;
            misses = 0;
        }

        @Nullable
        Node advance() {
            Node value = next;
            if (value != null && inRows && ++misses > MAX_ROWS_WITHOUT_BULK) {
                value = value.seek(value.start() + ALWAYS_EXAMINED_BYTES);
            }
            next = value == null ? null : value.next();
            return value;
        }
    }
}
