package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.priority.Outline;
import org.jspecify.annotations.Nullable;

/**
 * Writes the plain encoding: patches whose data merges into what the receiver holds.
 *
 * <p>A patch starts out pointing at the container of its first value. When a later value lies outside that container,
 * the patch's path moves up to their common ancestor, and the way back down becomes a prefix of the data.
 */
public final class MergeWriter implements PatchWriter {
    private final PatchSink patches;
    private final PatchData data;
    private final Node[] ancestors;

    /** The patch's first value, unless it has none yet. */
    private @Nullable Node origin;

    public MergeWriter(Document document, int frameBytes, SentRanges sentRanges, PatchSink patches) {
        this.patches = patches;
        this.data = new PatchData(document, frameBytes, sentRanges);
        this.ancestors = new Node[document.depth() + 1];
    }

    PatchData data() {
        return data;
    }

    @Override
    public boolean isEmpty() {
        return origin == null;
    }

    @Override
    public int room(Node value, SentSiblings ahead) {
        long cost = ahead.anchorBytes() + (origin == null ? 2 : costOfMoving(value, origin));
        return (int) Math.max(-1, data.freeBytes() - cost);
    }

    @Override
    public int reach(Node first, SentSiblings ahead, int limit) {
        return Math.min(first.entryStart() + room(first, ahead), limit);
    }

    @Override
    public void add(Node first, int end, int nextIndex, SentSiblings ahead) {
        moveTo(first, ahead);
        data.addRun(first.entryStart(), end, nextIndex, Outline.UNCOUNTED);
    }

    @Override
    public void open(Node container, SentSiblings ahead) {
        moveTo(container, ahead);
        data.enter(container.entryStart(), container.start(), container.end());
    }

    /** Adds a string up to an offset, and ends the patch. */
    void beginText(Node string, int end, SentSiblings ahead) {
        moveTo(string, ahead);
        data.body.copy(string.entryStart(), end).put('"');
        data.pending.run(string.entryStart(), string.end(), 0);
        flush(string);
    }

    /** Adds other JSON in the place of a value. If that is an open string, ends the patch. */
    public void substitute(Node placeholder, byte[] json, boolean open, SentSiblings ahead) {
        moveTo(placeholder, ahead);
        data.body.copy(placeholder.entryStart(), placeholder.start()).put(json);
        if (json[0] == '{' || json[0] == '[') {
            data.pending.container(placeholder.entryStart(), placeholder.start(), placeholder.end());
        } else {
            data.pending.run(placeholder.entryStart(), placeholder.end(), 0);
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
        data.end();
        int base = data.base();
        for (Node step = origin; step.depth() > base; step = step.parent()) {
            ancestors[step.depth()] = step;
        }
        Node target = ancestors[base + 1].parent();
        CopyInstructions instructions = patches.begin(target, target.isArray() ? ancestors[base + 1].index() : 0);
        instructions.put(target.isArray() ? '[' : '{');
        for (int depth = base + 1; depth < origin.depth(); depth++) {
            instructions.copy(ancestors[depth].entryStart(), ancestors[depth].start() + 1);
            for (int i = ancestors[depth].isArray() ? ancestors[depth + 1].index() : 0; i > 0; i--) {
                instructions.putNull().put(',');
            }
        }
        data.pending.write(target, instructions.take(data.body));
        patches.end(openString);
        origin = null;
    }

    /** At most how many bytes {@link #moveTo} adds. Leaving containers is free, since that is promised already. */
    private long costOfMoving(Node value, Node first) {
        long cost = 1;
        Node step = value;
        for (; !data.enclosesTop(step.parent().start()); step = step.parent()) {
            cost += costOfEntering(step);
        }
        int common = step.depth() - 1;
        if (common >= data.base()) {
            return cost + costOfSkipping(step, data.nextIndex(common));
        }
        Node down = first;
        for (; down.depth() > common + 1; down = down.parent()) {
            cost += down.depth() <= data.base() + 1 ? costOfEntering(down) : 0;
        }
        return cost + costOfSkipping(step, down.index() + 1);
    }

    /** The name and brackets of a value's container, and the elements to skip before the value. */
    private static long costOfEntering(Node value) {
        return value.parent().start() - value.parent().entryStart() + 2 + costOfSkipping(value, 0);
    }

    private static long costOfSkipping(Node value, int from) {
        return value.isMember() ? 0 : PatchData.costOfSkipping(value.index() - from);
    }

    /** Closes and opens containers until a new value can be written. */
    private void moveTo(Node value, SentSiblings ahead) {
        if (origin == null) {
            origin = value;
            data.begin(value.depth() - 1, value.parent().start(), value.index());
        }
        int common = value.depth() - 1;
        for (Node step = value; ; step = step.parent(), common--) {
            ancestors[step.depth()] = step;
            if (data.enclosesTop(step.parent().start())) {
                break;
            }
        }
        if (common < data.base()) {
            raiseBase(common, origin);
        }
        data.closeDownTo(common);
        for (int depth = common + 1; depth < value.depth(); depth++) {
            Node container = ancestors[depth];
            data.advance(container.entryStart(), container.index());
            data.enter(container.entryStart(), container.start(), container.end());
        }
        data.advance(value.entryStart(), value.index());
        data.anchorAt(ahead.anchors());
    }

    private void raiseBase(int depth, Node first) {
        for (Node step = first; data.base() > depth; step = step.parent()) {
            if (step.depth() == data.base() + 1) {
                Node container = step.parent();
                data.pending.enclosing(container);
                data.raiseBase(container.parent().start(), container.index(), (int) costOfEntering(step));
            }
        }
    }
}
