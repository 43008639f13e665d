package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import org.jspecify.annotations.Nullable;

/**
 * Writes the plain encoding: patches whose data merges into what the receiver holds.
 *
 * <p>A patch starts out pointing at the container of its first value. When a later value lies outside that container,
 * the patch's path moves up to their common ancestor, and the way back down becomes a prefix of the data.
 */
public final class MergeWriter implements PatchWriter {
    /** Skipping an element takes a {@code null}. Past this many, a new patch with {@code at} is the better way. */
    private static final int MAX_SKIP = 32;

    /** The cost of what cannot join this patch: more than any frame, and far from overflowing. */
    private static final long UNREACHABLE_COST = Integer.MAX_VALUE;

    private static final byte[] NULL = CopyInstructions.bytes("null");
    private static final Node[] NO_ANCHORS = {};

    private final int frameBytes;
    private final PatchSink patches;
    private final PendingWriter pending;
    private final CopyInstructions body = new CopyInstructions();

    /** The containers that are open in the data, by their depth in the document, from {@link #base} to {@link #top}. */
    private final Level[] levels;

    private final Node[] ancestors;
    private int base;
    private int top;

    /** The patch's first value, unless it has none yet. */
    private @Nullable Node origin;

    /** Bytes of data that are not in the body: the prefix, closing brackets and anchors to come. */
    private int reservedBytes;

    public MergeWriter(Document document, int frameBytes, SentRanges sentRanges, PatchSink patches) {
        this.frameBytes = frameBytes;
        this.patches = patches;
        this.levels = new Level[document.depth()];
        this.ancestors = new Node[document.depth() + 1];
        this.pending = new PendingWriter(document, sentRanges);
    }

    @Override
    public boolean isEmpty() {
        return origin == null;
    }

    @Override
    public int room(Node value, SentSiblings ahead) {
        long cost = ahead.anchorBytes() + (origin == null ? 2 : costOfMoving(value, origin));
        return (int) Math.max(-1, frameBytes - body.output() - reservedBytes - cost);
    }

    @Override
    public int reach(Node first, SentSiblings ahead, int limit) {
        return Math.min(first.entryStart() + room(first, ahead), limit);
    }

    @Override
    public void add(Node first, int end, int nextIndex, SentSiblings ahead) {
        moveTo(first, ahead);
        body.copy(first.entryStart(), end);
        pending.run(first.entryStart(), end);
        levels[top].nextIndex = nextIndex;
    }

    @Override
    public void open(Node container, SentSiblings ahead) {
        moveTo(container, ahead);
        enter(container);
    }

    /** Adds a string up to an offset, and ends the patch. */
    void beginText(Node string, int end, SentSiblings ahead) {
        moveTo(string, ahead);
        body.copy(string.entryStart(), end).put('"');
        pending.run(string.entryStart(), string.end());
        flush(string);
    }

    /** Adds other JSON in the place of a value. If that is an open string, ends the patch. */
    public void substitute(Node placeholder, byte[] json, boolean open, SentSiblings ahead) {
        moveTo(placeholder, ahead);
        body.copy(placeholder.entryStart(), placeholder.start()).put(json);
        if (json[0] == '{' || json[0] == '[') {
            pending.container(placeholder);
        } else {
            pending.run(placeholder.entryStart(), placeholder.end());
        }
        if (open) {
            flush(placeholder);
        }
    }

    @Override
    public void flush() {
        flush(null);
    }

    private void flush(@Nullable Node openString) {
        if (origin == null) {
            return;
        }
        closeDownTo(base - 1);
        int last = traceAncestors(origin, base);
        Node target = levels[base].container;
        CopyInstructions instructions = patches.begin(target, target.isArray() ? ancestors[base + 1].index() : 0);
        instructions.put(opener(target));
        for (int depth = base + 1; depth < last; depth++) {
            instructions.copy(ancestors[depth].entryStart(), ancestors[depth].start() + 1);
            for (int i = ancestors[depth].isArray() ? ancestors[depth + 1].index() : 0; i > 0; i--) {
                instructions.put(NULL).put(',');
            }
        }
        pending.write(target, instructions.take(body));
        patches.end(openString);
        origin = null;
        reservedBytes = 0;
    }

    /** At most how many bytes {@link #moveTo} adds. Leaving containers is free, since that is promised already. */
    private long costOfMoving(Node value, Node first) {
        long cost = 1;
        Node step = value;
        for (; !enclosesTop(step.parent()); step = step.parent()) {
            cost += costOfEntering(step);
        }
        int common = step.depth() - 1;
        if (common >= base) {
            return cost + costOfSkipping(step, levels[common].nextIndex);
        }
        Node down = first;
        for (; down.depth() > common + 1; down = down.parent()) {
            cost += down.depth() <= base + 1 ? costOfEntering(down) : 0;
        }
        return cost + costOfSkipping(step, down.index() + 1);
    }

    /** The name and brackets of a value's container, and the elements to skip before the value. */
    private static long costOfEntering(Node value) {
        return value.parent().start() - value.parent().entryStart() + 2 + costOfSkipping(value, 0);
    }

    private static long costOfSkipping(Node value, int from) {
        int skipped = value.isMember() ? 0 : value.index() - from;
        return skipped > MAX_SKIP ? UNREACHABLE_COST : skipped * (NULL.length + 1L);
    }

    /** Holds for an ancestor of a later value, if it started no later than the innermost open container. */
    private boolean enclosesTop(Node container) {
        return container.start() <= levels[top].container.start();
    }

    /** Closes and opens containers until a new value can be written. */
    private void moveTo(Node value, SentSiblings ahead) {
        if (origin == null) {
            origin = value;
            base = top = value.depth() - 1;
            levels[top] = new Level(value.parent(), value.index(), false);
            reservedBytes = 2;
        }
        int common = value.depth() - 1;
        for (Node step = value; ; step = step.parent(), common--) {
            ancestors[step.depth()] = step;
            if (enclosesTop(step.parent())) {
                break;
            }
        }
        if (common < base) {
            raiseBase(common, origin);
        }
        closeDownTo(common);
        for (int depth = common + 1; depth < value.depth(); depth++) {
            advance(ancestors[depth]);
            enter(ancestors[depth]);
        }
        advance(value);
        Level level = levels[top];
        while (level.named < level.anchors.length) {
            reservedBytes -= SentSiblings.bytesOf(level.anchors[level.named++]);
        }
        level.anchors = ahead.anchors();
        level.named = 0;
        reservedBytes += ahead.anchorBytes();
    }

    private void raiseBase(int depth, Node first) {
        for (Node step = first; step.depth() > depth + 1; step = step.parent()) {
            if (step.depth() <= base + 1) {
                Node container = step.parent();
                reservedBytes += (int) costOfEntering(step);
                pending.enclosing(container);
                levels[container.depth() - 1] = new Level(container.parent(), container.index() + 1, true);
            }
        }
        base = depth;
    }

    /** Writes what must come between the innermost container's last child in this patch and its next. */
    private void advance(Node child) {
        Level level = levels[top];
        nameAnchorsBefore(child.start(), level);
        if (level.named < level.anchors.length && level.anchors[level.named].start() == child.start()) {
            reservedBytes -= SentSiblings.bytesOf(level.anchors[level.named++]);
        }
        for (int i = child.isMember() ? 0 : child.index() - level.nextIndex; i > 0; i--) {
            separate(level).put(NULL);
        }
        separate(level);
        level.nextIndex = child.index() + 1;
    }

    private void enter(Node container) {
        if (container.isMember()) {
            body.copy(container.entryStart(), container.start() + 1);
        } else {
            body.put(opener(container));
        }
        pending.container(container);
        levels[++top] = new Level(container, 0, false);
        reservedBytes++;
    }

    private void closeDownTo(int depth) {
        for (; top > depth; top--) {
            nameAnchorsBefore(Integer.MAX_VALUE, levels[top]);
            body.put(levels[top].container.isArray() ? ']' : '}');
            reservedBytes--;
        }
    }

    private void nameAnchorsBefore(int offset, Level level) {
        while (level.named < level.anchors.length && level.anchors[level.named].start() < offset) {
            Node anchor = level.anchors[level.named++];
            // The comma is copied with the name: an anchor always follows a member.
            body.copy(anchor.entryStart() - 1, anchor.start()).put(NULL);
            reservedBytes -= SentSiblings.bytesOf(anchor);
        }
    }

    private CopyInstructions separate(Level level) {
        if (level.hasChild) {
            body.put(',');
        }
        level.hasChild = true;
        return body;
    }

    /** Fills {@link #ancestors} with a value and its ancestors below a depth, and returns the value's depth. */
    private int traceAncestors(Node value, int depth) {
        for (Node step = value; step.depth() > depth; step = step.parent()) {
            ancestors[step.depth()] = step;
        }
        return value.depth();
    }

    private static char opener(Node container) {
        return container.isArray() ? '[' : '{';
    }

    /** A container that is open in the patch's data. */
    private static final class Level {
        final Node container;
        int nextIndex;
        boolean hasChild;

        /** Held members that the data must name (M3), and how many of them it has. */
        Node[] anchors = NO_ANCHORS;

        int named;

        Level(Node container, int nextIndex, boolean hasChild) {
            this.container = container;
            this.nextIndex = nextIndex;
            this.hasChild = hasChild;
        }
    }
}
