package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.RawText;
import dev.pjs.frame.cut.SentSiblings.Anchor;
import dev.pjs.frame.wire.CopyInstructions;
import org.jspecify.annotations.Nullable;

/**
 * The data of the plain patch under way: its brackets and commas, a {@code null} for each element that it skips (M2), and
 * the members that it names (M3). Values are given by their offsets, in the order of the document.
 */
final class PatchData {
    /** Skipping an element takes a {@code null}. Past this many, a new patch with {@code at} is the better way. */
    private static final int MAX_SKIP = 32;

    /** The cost of what cannot join this patch: more than any frame, and far from overflowing. */
    private static final long UNREACHABLE_COST = Integer.MAX_VALUE;

    /** All from the patch's first value on. */
    final CopyInstructions body = new CopyInstructions();

    final PendingWriter pending;

    private final RawText text;
    private final int frameBytes;

    /** The containers that are open, by their depth in the document, from {@link #base} to {@link #top}. */
    private final Level[] levels;

    private int base;
    private int top = -1;

    /** Bytes of data that are not in the body: what comes before it, closing brackets and anchors to come. */
    private int reservedBytes;

    PatchData(Document document, int frameBytes, SentRanges sentRanges) {
        this.text = new RawText(document);
        this.frameBytes = frameBytes;
        this.levels = new Level[document.depth()];
        this.pending = new PendingWriter(document, sentRanges);
    }

    static long costOfSkipping(int elements) {
        return elements > MAX_SKIP ? UNREACHABLE_COST : elements * (long) "null,".length();
    }

    boolean isEmpty() {
        return top < base;
    }

    /** The depth of the container that the patch points at. */
    int base() {
        return base;
    }

    int freeBytes() {
        return frameBytes - body.output() - reservedBytes;
    }

    /** Holds for an ancestor of a later value, if it starts no later than the innermost open container. */
    boolean enclosesTop(int containerStart) {
        return containerStart <= levels[top].start;
    }

    /** The depth of a container that {@linkplain #enclosesTop encloses the top}, or less than the base if it is not open. */
    int depthOf(int containerStart) {
        int depth = top;
        while (depth >= base && levels[depth].start != containerStart) {
            depth--;
        }
        return depth;
    }

    /** The index after that of the last element so far, of the open array at a depth. */
    int nextIndex(int depth) {
        return levels[depth].nextIndex;
    }

    /** Begins a patch that points at a container, and whose first value has this index there. */
    void begin(int depth, int containerStart, int index) {
        base = depth;
        top = depth;
        level(depth).reset(containerStart, text.at(containerStart) == '[', index, false);
        reservedBytes = 2;
    }

    /**
     * Points the patch at the parent of its container.
     *
     * @param bytes what it takes to go back down, before the body
     */
    void raiseBase(int parentStart, int containerIndex, int bytes) {
        level(--base).reset(parentStart, text.at(parentStart) == '[', containerIndex + 1, true);
        reservedBytes += bytes;
    }

    /** Closes every container, which leaves the body to be taken. */
    void end() {
        closeDownTo(base - 1);
        reservedBytes = 0;
    }

    void closeDownTo(int depth) {
        for (; top > depth; top--) {
            Level level = levels[top];
            nameAnchorsBefore(Integer.MAX_VALUE, level);
            body.put(level.isArray ? ']' : '}');
            reservedBytes--;
        }
    }

    /** Writes what must come between the innermost container's last child in this patch and its next. */
    void advance(int entryStart, int index) {
        Level level = levels[top];
        if (level.isArray) {
            for (int skipped = level.nextIndex; skipped < index; skipped++) {
                separate(level).putNull();
            }
            level.nextIndex = index + 1;
        } else {
            nameAnchorsBefore(entryStart, level);
            if (level.anchor != null && level.anchor.entryStart() == entryStart) {
                dropAnchor(level, level.anchor);
            }
        }
        separate(level);
    }

    /** Sets the members to name after the child that has been advanced to, in place of those set before. */
    void anchorAt(@Nullable Anchor first) {
        Level level = levels[top];
        if (level.anchor != null || first != null) {
            reservedBytes += Anchor.bytesFrom(first) - Anchor.bytesFrom(level.anchor);
            level.anchor = first;
        }
    }

    /** Opens the container that has been advanced to. */
    void enter(int entryStart, int start, int end) {
        boolean isArray = text.at(start) == '[';
        if (entryStart < start) {
            body.copy(entryStart, start + 1);
        } else {
            body.put(isArray ? '[' : '{');
        }
        pending.container(entryStart, start, end);
        level(++top).reset(start, isArray, 0, false);
        reservedBytes++;
    }

    /** Adds whole neighbours, from the one that has been advanced to. Their containers are counted as in an outline. */
    void addRun(int entryStart, int end, int nextIndex, int containers) {
        body.copy(entryStart, end);
        pending.run(entryStart, end, containers);
        levels[top].nextIndex = nextIndex;
    }

    private void nameAnchorsBefore(int offset, Level level) {
        for (Anchor anchor = level.anchor; anchor != null && anchor.entryStart() < offset; anchor = anchor.next()) {
            // The comma is copied with the name: an anchor always follows a member.
            body.copy(anchor.entryStart() - 1, anchor.start()).putNull();
            dropAnchor(level, anchor);
        }
    }

    private void dropAnchor(Level level, Anchor anchor) {
        reservedBytes -= anchor.bytes();
        level.anchor = anchor.next();
    }

    private CopyInstructions separate(Level level) {
        if (level.hasChild) {
            body.put(',');
        }
        level.hasChild = true;
        return body;
    }

    private Level level(int depth) {
        if (levels[depth] == null) {
            levels[depth] = new Level();
        }
        return levels[depth];
    }

    /** The open container at one depth. It is used again for each container of that depth. */
    private static final class Level {
        int start;
        boolean isArray;
        int nextIndex;
        boolean hasChild;

        /** The first of the held members that the data has yet to name. Closing a container names them all. */
        @Nullable
        Anchor anchor;

        void reset(int containerStart, boolean array, int index, boolean anyChild) {
            start = containerStart;
            isArray = array;
            nextIndex = index;
            hasChild = anyChild;
        }
    }
}
