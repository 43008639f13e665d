package dev.pjs.frame;

import dev.pjs.document.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@link Encoding#JSON_PATCH}: an {@code add} for each value that goes into a container of an earlier frame. What
 * goes into a container of this frame is written inside that container's own {@code value}.
 *
 * <p>The frame size bounds the operations as they will be written, though the tape has them {@linkplain Operations
 * folded}.
 */
final class OperationWriter implements PatchWriter {
    /** An operation without its path and value, and with the comma or bracket before it. */
    private static final int FIXED_BYTES = Operations.ADD.length + Operations.VALUE.length + 2;

    private final int frameBytes;
    private final Patches.Builder patches;

    /** The run's container and those open inside it, by their depth in the document, from {@link #base} to {@link #top}. */
    private final Node[] levels;

    private int base;
    private int top = -1;
    private boolean topHasChild;

    /** Where the patch goes, once it has begun. */
    private @Nullable Tape tape;

    /** The size of {@code ops} if the patch ended now. */
    private long written = 1;

    private @Nullable Node lastContainer;
    private byte[] lastPointer = {};

    OperationWriter(int frameBytes, int depth, Patches.Builder patches) {
        this.frameBytes = frameBytes;
        this.patches = patches;
        this.levels = new Node[depth];
    }

    @Override
    public boolean isEmpty() {
        return tape == null;
    }

    @Override
    public int room(Node value, HeldAhead ahead) {
        return (int) Math.max(-1, frameBytes - written - overhead(value));
    }

    @Override
    public int reach(Node first, HeldAhead ahead, int limit) {
        if (isInline(first)) {
            return Math.min(first.entryStart() + room(first, ahead), limit);
        }
        int end = first.entryStart();
        long room = frameBytes - written;
        for (Node value = first; value != null && value.end() <= limit; value = value.next()) {
            room -= cost(value);
            if (room < 0) {
                break;
            }
            end = value.end();
        }
        return end;
    }

    @Override
    public void add(Node first, int end, int nextIndex, HeldAhead ahead) {
        if (isInline(first)) {
            written += 1 + end - first.entryStart();
        } else {
            for (Node value = first; value != null && value.end() <= end; value = value.next()) {
                written += cost(value);
            }
        }
        if (tape == null && written > frameBytes) {
            spellOut(Operations.ADD, first);
        } else {
            moveTo(first).copy(first.entryStart(), end);
        }
    }

    @Override
    public void open(Node container, HeldAhead ahead) {
        written += overhead(container) + container.start() - container.entryStart() + 2;
        moveTo(container).copy(container.entryStart(), container.start() + 1);
        levels[++top] = container;
        topHasChild = false;
    }

    /** No operation appends to a string, so a root that the skeleton only began is sent again, whole. */
    void replace(Node root) {
        spellOut(Operations.REPLACE, root);
        flush();
    }

    @Override
    public void flush() {
        if (tape == null) {
            return;
        }
        if (top >= base) {
            closeDownTo(base - 1, tape);
            tape.put(Operations.BREAK);
            patches.markFolded();
        }
        tape.put(']');
        patches.end(null);
        tape = null;
        written = 1;
    }

    /** A value that overfills a frame by itself may be huge. Left unfolded, it is copied once, straight to the reader. */
    private void spellOut(byte[] operation, Node value) {
        tape = patches.beginOperations()
                .put(operation)
                .put(patches.paths.to(value))
                .put(Operations.VALUE)
                .copy(value.start(), value.end())
                .put('}');
    }

    /** Closes containers, or begins another run, until a new value can be written. */
    private Tape moveTo(Node value) {
        Tape out = Objects.requireNonNullElseGet(tape, patches::beginOperations);
        tape = out;
        Node container = value.parent();
        if (isOpen(container)) {
            closeDownTo(container.depth(), out);
        } else {
            closeDownTo(base - 1, out);
            out.put(Operations.BREAK).put(pointerOf(container)).put(Operations.BREAK);
            out.put(container.isArray() ? value.index() : 0).put(Operations.BREAK);
            out.put(container.isArray() ? '[' : '{');
            base = top = container.depth();
            levels[top] = container;
            topHasChild = false;
        }
        if (topHasChild) {
            out.put(',');
        }
        topHasChild = true;
        return out;
    }

    private void closeDownTo(int depth, Tape out) {
        for (; top > depth; top--) {
            out.put(levels[top].isArray() ? ']' : '}');
            topHasChild = true;
        }
    }

    private boolean isOpen(Node container) {
        return container.depth() >= base && container.depth() <= top && container.equals(levels[container.depth()]);
    }

    /** Whether the value goes inside that of an operation which has begun. */
    private boolean isInline(Node value) {
        return value.depth() > base + 1 && isOpen(value.parent());
    }

    private long cost(Node value) {
        return overhead(value) + value.end() - value.entryStart();
    }

    /** How many more bytes the value takes here than its entry does in the document. */
    private long overhead(Node value) {
        if (isInline(value)) {
            return 1;
        }
        long path = (long) pointerOf(value.parent()).length + Paths.step(value, value.index()).length;
        return FIXED_BYTES + path - (value.start() - value.entryStart());
    }

    private byte[] pointerOf(Node container) {
        if (!container.equals(lastContainer)) {
            lastContainer = container;
            lastPointer = patches.paths.to(container);
        }
        return lastPointer;
    }
}
