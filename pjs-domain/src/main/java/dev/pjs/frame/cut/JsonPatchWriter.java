package dev.pjs.frame.cut;

import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.PathEncoder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the json-patch encoding: an {@code add} for each value that goes into a container of an earlier frame. What
 * goes into a container of this frame is written inside that container's own {@code value}.
 *
 * <p>The frame size bounds the operations as they will be written, though they are stored {@linkplain JsonPatchOperations
 * folded}.
 */
final class JsonPatchWriter implements PatchWriter {
    /** An operation without its path and value, and with the comma or bracket before it. */
    private static final int FIXED_BYTES = JsonPatchOperations.ADD.length + JsonPatchOperations.VALUE.length + 2;

    private final int frameBytes;
    private final Patches.Builder patches;

    /** The run's container and those open inside it, by their depth in the document, from {@link #base} to {@link #top}. */
    private final Node[] levels;

    private int base;
    private int top = -1;
    private boolean topHasChild;

    /** Where the patch goes, once it has begun. */
    private @Nullable CopyInstructions instructions;

    /** The size of {@code ops} if the patch ended now. */
    private long written = 1;

    private @Nullable Node lastContainer;
    private byte[] lastPointer = {};

    JsonPatchWriter(int frameBytes, int depth, Patches.Builder patches) {
        this.frameBytes = frameBytes;
        this.patches = patches;
        this.levels = new Node[depth];
    }

    @Override
    public boolean isEmpty() {
        return instructions == null;
    }

    @Override
    public int room(Node value, SentSiblings ahead) {
        return (int) Math.max(-1, frameBytes - written - overhead(value));
    }

    @Override
    public int reach(Node first, SentSiblings ahead, int limit) {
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
    public void add(Node first, int end, int nextIndex, SentSiblings ahead) {
        if (isInline(first)) {
            written += 1 + end - first.entryStart();
        } else {
            for (Node value = first; value != null && value.end() <= end; value = value.next()) {
                written += cost(value);
            }
        }
        if (instructions == null && written > frameBytes) {
            writeUnfolded(JsonPatchOperations.ADD, first);
        } else {
            moveTo(first).copy(first.entryStart(), end);
        }
    }

    @Override
    public void open(Node container, SentSiblings ahead) {
        written += overhead(container) + container.start() - container.entryStart() + 2;
        moveTo(container).copy(container.entryStart(), container.start() + 1);
        levels[++top] = container;
        topHasChild = false;
    }

    /** No operation appends to a string, so a root that the skeleton only began is sent again, whole. */
    void replace(Node root) {
        writeUnfolded(JsonPatchOperations.REPLACE, root);
        flush();
    }

    @Override
    public void flush() {
        if (instructions == null) {
            return;
        }
        if (top >= base) {
            closeDownTo(base - 1, instructions);
            instructions.put(JsonPatchOperations.BREAK);
            patches.markFolded();
        }
        instructions.put(']');
        patches.end(null);
        instructions = null;
        written = 1;
    }

    /** A value that overfills a frame by itself may be huge. Left unfolded, it is copied once, straight to the reader. */
    private void writeUnfolded(byte[] operation, Node value) {
        instructions = patches.beginOperations()
                .put(operation)
                .put(patches.paths.to(value))
                .put(JsonPatchOperations.VALUE)
                .copy(value.start(), value.end())
                .put('}');
    }

    /** Closes containers, or begins another run, until a new value can be written. */
    private CopyInstructions moveTo(Node value) {
        CopyInstructions out = Objects.requireNonNullElseGet(instructions, patches::beginOperations);
        instructions = out;
        Node container = value.parent();
        if (isOpen(container)) {
            closeDownTo(container.depth(), out);
        } else {
            closeDownTo(base - 1, out);
            out.put(JsonPatchOperations.BREAK).put(pointerOf(container)).put(JsonPatchOperations.BREAK);
            out.put(container.isArray() ? value.index() : 0).put(JsonPatchOperations.BREAK);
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

    private void closeDownTo(int depth, CopyInstructions out) {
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
        long path = (long) pointerOf(value.parent()).length + PathEncoder.step(value, value.index()).length;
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
