package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.internal.Internal;
import java.util.Arrays;

/**
 * A ranked document as a table of segments, in order. A segment is a <em>split</em> container, in which the priority
 * changes, or a <em>run</em> of neighbours that have one priority throughout. The children of a split container are
 * divided among the segments that follow it. Segment 0 is the root. Immutable.
 *
 * <p>Rules that split every row make several segments for each, so they are numbers in one array and not objects.
 */
@Internal
public final class Outline {
    /** In place of the number of containers in a run. So is any other negative number. */
    public static final int UNCOUNTED = Integer.MIN_VALUE;

    /** The parent of the root. */
    static final int NO_PARENT = -1;

    // The columns.
    private static final int ENTRY = 0;
    private static final int END = 1;
    private static final int INDEX = 2;
    private static final int PARENT = 3;
    private static final int LABEL_AND_FLAGS = 4;
    private static final int START_OR_CONTAINERS = 5;
    private static final int WIDTH = 6;

    private static final int SPLIT = 1;
    private static final int DISTINCT_NAMES = 2;
    private static final int FLAG_BITS = 2;

    private final Document document;
    private final Labels labels;
    private final int[] table;
    private final int size;

    private Outline(Document document, Labels labels, int[] table, int size) {
        this.document = document;
        this.labels = labels;
        this.table = table;
        this.size = size;
    }

    /** How many segments there are. */
    public int size() {
        return size;
    }

    /** Whether a segment is a split container, and not a run. */
    public boolean isSplit(int segment) {
        return (table[segment * WIDTH + LABEL_AND_FLAGS] & SPLIT) != 0;
    }

    /** As {@link Node#entryStart}, of a segment's first value. */
    public int entryStart(int segment) {
        return table[segment * WIDTH + ENTRY];
    }

    /** As {@link Node#end}, of a segment's last value. */
    public int end(int segment) {
        return table[segment * WIDTH + END];
    }

    /** As {@link Node#index}, of a segment's first value. */
    public int index(int segment) {
        return table[segment * WIDTH + INDEX];
    }

    /** The split container that any segment but the root lies in. */
    public int parent(int segment) {
        return table[segment * WIDTH + PARENT];
    }

    /** The priority of a run, or the one that a split container has itself. */
    public Priority priority(int segment) {
        return labels.priority(label(segment));
    }

    /** As {@link Node#start}, of a split container. */
    public int start(int split) {
        return table[split * WIDTH + START_OR_CONTAINERS];
    }

    /** Whether a split container is known to have no duplicate names. */
    public boolean hasDistinctNames(int split) {
        return (table[split * WIDTH + LABEL_AND_FLAGS] & DISTINCT_NAMES) != 0;
    }

    /** How many values of a run are containers. {@link #UNCOUNTED} if that is unknown, or if one may be named by digits. */
    public int containers(int run) {
        return table[run * WIDTH + START_OR_CONTAINERS];
    }

    /** Whether an object has duplicate names. Matching the rules has already shown of most split ones that they have none. */
    public boolean hasDuplicateNames(Node object) {
        if (!object.isObject()) {
            return false;
        }
        int segment = segmentAt(object.entryStart());
        return !hasDistinctNames(segment) && object.hasDuplicateNames();
    }

    /** A cursor at the root. */
    public Cursor cursor() {
        return new Cursor();
    }

    int label(int segment) {
        return table[segment * WIDTH + LABEL_AND_FLAGS] >>> FLAG_BITS;
    }

    /** The segment that a value is or lies in. */
    int segmentAt(int entryStart) {
        int low = 0;
        for (int high = size - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (entryStart(middle) <= entryStart) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Makes nodes for segments. It starts from the container of the last one, which is mostly close. */
    public final class Cursor {
        private final int[] path = new int[document.depth() + 1];
        private Node container = document.root();

        private Cursor() {}

        /** The first value of a segment. */
        public Node first(int segment) {
            int entryStart = entryStart(segment);
            while (container.depth() > 0 && (entryStart <= container.start() || entryStart >= container.end())) {
                container = container.parent();
            }
            int steps = 0;
            for (int step = segment; entryStart(step) > container.start(); step = parent(step)) {
                path[steps++] = step;
            }
            Node value = container;
            while (steps > 0) {
                int step = path[--steps];
                container = value;
                value = RawText.child(container, index(step), entryStart(step));
            }
            return value;
        }
    }

    /** Takes segments in order. */
    static final class Builder implements Ranker.Sink {
        private static final int MAX_GROWTH = 16;

        private final Document document;
        private final Labels labels;
        private int[] table = new int[WIDTH];
        private int size;

        Builder(Document document, Labels labels) {
            this.document = document;
            this.labels = labels;
        }

        @Override
        public void run(int parent, int index, int entryStart, int end, int label, int containers) {
            add(parent, index, entryStart, end, label << FLAG_BITS, containers);
        }

        @Override
        public int beginSplit(int parent, int index, int entryStart, int start, int label) {
            add(parent, index, entryStart, start, label << FLAG_BITS | SPLIT, start);
            return size - 1;
        }

        @Override
        public void endSplit(int split, int end, boolean hasDistinctNames) {
            table[split * WIDTH + END] = end;
            table[split * WIDTH + LABEL_AND_FLAGS] |= hasDistinctNames ? DISTINCT_NAMES : 0;
        }

        Outline build() {
            return new Outline(document, labels, table, size);
        }

        private void add(int parent, int index, int entryStart, int end, int labelAndFlags, int startOrContainers) {
            int row = size * WIDTH;
            if (row == table.length) {
                grow(entryStart);
            }
            table[row + ENTRY] = entryStart;
            table[row + END] = end;
            table[row + INDEX] = index;
            table[row + PARENT] = parent;
            table[row + LABEL_AND_FLAGS] = labelAndFlags;
            table[row + START_OR_CONTAINERS] = startOrContainers;
            size++;
        }

        /** Expects the rest of the document to be like the part before an offset. */
        private void grow(int offset) {
            long expected = Math.min((long) size * document.size() / (offset + 1), (long) size * MAX_GROWTH);
            table = Arrays.copyOf(table, Math.toIntExact((expected + size / 4 + 8) * WIDTH));
        }
    }
}
