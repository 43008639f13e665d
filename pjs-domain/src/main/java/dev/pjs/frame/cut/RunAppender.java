package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.RawText;
import dev.pjs.frame.cut.SentSiblings.Anchor;
import dev.pjs.priority.Outline;
import org.jspecify.annotations.Nullable;

/**
 * A fast path around the {@link PatchCutter}, for rules that split every row. Most of their runs simply join the patch under
 * way, and this adds such a run straight from the outline. It writes just what the cutter would, and leaves it every run that
 * needs a decision: to end the patch or move its path, to fill an array (M2), or to name several members (M3).
 */
final class RunAppender {
    private final Outline outline;
    private final RawText text;
    private final SentRanges sentRanges;
    private final PatchData data;

    /** The run and those of its containers that are not open in the data, innermost first, and what each must name. */
    private final int[] steps;

    private final @Nullable Anchor[] anchors;

    RunAppender(Document document, Outline outline, SentRanges sentRanges, PatchData data) {
        this.outline = outline;
        this.text = new RawText(document);
        this.sentRanges = sentRanges;
        this.data = data;
        this.steps = new int[document.depth()];
        this.anchors = new Anchor[document.depth()];
    }

    /** Adds a run to the patch under way if that is simple, and says whether it did. */
    boolean tryAppend(int run) {
        if (data.isEmpty()) {
            return false;
        }
        long bytes = (long) outline.end(run) - outline.entryStart(run);
        for (int step = run, position = 0; ; position++) {
            int parent = outline.parent(step);
            int parentStart = outline.start(parent);
            boolean isMember = text.at(parentStart) == '{';
            steps[position] = step;
            if (position == 0 || !sentRanges.holds(outline.entryStart(step))) {
                if (!prepare(position, parent, isMember)) {
                    return false;
                }
                bytes += Anchor.bytesFrom(anchors[position]);
            }
            if (data.enclosesTop(parentStart)) {
                int depth = data.depthOf(parentStart);
                if (depth < data.base()) {
                    return false;
                }
                bytes += 1 + (isMember ? 0 : PatchData.costOfSkipping(outline.index(step) - data.nextIndex(depth)));
                if (bytes > data.freeBytes()) {
                    return false;
                }
                append(depth, position);
                return true;
            }
            // A comma, the parent's name and brackets, and the elements to skip in it.
            bytes += 1 + parentStart - outline.entryStart(parent) + 2;
            bytes += isMember ? 0 : PatchData.costOfSkipping(outline.index(step));
            step = parent;
        }
    }

    /** Finds the member that a new segment must name, if any. Returns false if the segment is not a simple case. */
    private boolean prepare(int position, int parent, boolean isMember) {
        int segment = steps[position];
        int entryStart = outline.entryStart(segment);
        boolean isRun = position == 0;
        anchors[position] = null;
        if (!isRun && !outline.hasDistinctNames(segment)) {
            return false;
        } else if (!isMember && outline.index(segment) > 0 && !sentRanges.holdsElementBefore(entryStart)) {
            return false;
        } else if (!(isRun || isMember) || !sentRanges.holds(outline.entryStart(parent))) {
            return true;
        }
        int next = sentRanges.nextHeld(entryStart - 1);
        if (next < outline.end(segment)) {
            return false;
        }
        Anchor anchor = isMember ? Anchor.after(next, text) : null;
        if (anchor == null) {
            return true;
        }
        anchors[position] = anchor;
        return !anchor.mayBeIndex(text);
    }

    private void append(int depth, int outermost) {
        data.closeDownTo(depth);
        for (int position = outermost; position > 0; position--) {
            int container = steps[position];
            int entryStart = outline.entryStart(container);
            int start = outline.start(container);
            int end = outline.end(container);
            data.advance(entryStart, outline.index(container));
            if (!sentRanges.holds(entryStart)) {
                data.anchorAt(anchors[position]);
                sentRanges.open(entryStart, start, end);
            }
            data.enter(entryStart, start, end);
        }
        int run = steps[0];
        int entryStart = outline.entryStart(run);
        int end = outline.end(run);
        int nextIndex = run + 1 < outline.size() ? outline.index(run + 1) : 0; // Unused if the run ends its container.
        data.advance(entryStart, outline.index(run));
        data.anchorAt(anchors[0]);
        data.addRun(entryStart, end, nextIndex, outline.containers(run));
        sentRanges.add(entryStart, end);
    }
}
