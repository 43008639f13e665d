package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.cut.PatchCutter.ValueRange;
import dev.pjs.priority.Outline;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Ranking;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans a document that is complete: one pass over the runs of each priority, from the highest down. */
public final class Planner {
    private static final int NO_RUN = -1;

    private final SentRanges sentRanges;
    private final Patches.Builder patches;
    private final PatchWriter writer;
    private final Skeleton skeleton;
    private final PatchCutter cutter;

    public Planner(Document document, Ranking ranking, int frameBytes, boolean jsonPatch) {
        this(document, ranking, frameBytes, jsonPatch, true);
    }

    /** The frames are the same with and without the {@link RunAppender}, and a test holds it to that. */
    Planner(Document document, Ranking ranking, int frameBytes, boolean jsonPatch, boolean appendsRuns) {
        this.sentRanges = new SentRanges(document, ranking.outline()::hasDuplicateNames);
        this.patches = new Patches.Builder(document, sentRanges);
        this.writer = jsonPatch
                ? new JsonPatchWriter(frameBytes, document.depth(), patches)
                : new MergeWriter(document, frameBytes, sentRanges, patches);
        this.cutter = new PatchCutter(document, frameBytes, sentRanges, writer, patches);
        watch(ranking.namedContainers());
        this.skeleton = new Skeleton(document, frameBytes, sentRanges, Set.of());
        Node root = document.root();
        if (root.isContainer() && ranking.outline().size() == 1) {
            patches.priority(ranking.priorityOf(root).value());
            send(new ValueRange(root, null));
            writer.flush();
        } else if (root.isContainer()) {
            RunAppender appender = appendsRuns && writer instanceof MergeWriter merging
                    ? new RunAppender(document, ranking.outline(), sentRanges, merging.data())
                    : null;
            sendByPriority(ranking.outline(), appender);
        } else if (skeleton.textEnd() < root.end() - 1) {
            patches.priority(ranking.priorityOf(root).value());
            finishRoot(root);
        }
    }

    /** Whether a split object has duplicate names, which makes this plan invalid. */
    public boolean metDuplicateNames() {
        return sentRanges.metDuplicateNames();
    }

    public Skeleton skeleton() {
        return skeleton;
    }

    public Patches patches() {
        return patches.build();
    }

    private void watch(List<Node> containers) {
        Set<Node> inspected = new HashSet<>();
        for (Node container : containers) {
            sentRanges.watch(container);
            for (Node step = container; step.depth() > 1 && inspected.add(step.parent()); step = step.parent()) {
                sentRanges.inspect(step.parent());
            }
        }
    }

    /** Sends the rest of a root string that was too long for the skeleton. */
    private void finishRoot(Node root) {
        if (writer instanceof JsonPatchWriter operations) {
            sentRanges.add(root, root.end());
            sentRanges.watch(root);
            operations.replace(root);
        } else {
            send(ValueRange.ofText(root, skeleton.textEnd()));
        }
    }

    private void sendByPriority(Outline outline, @Nullable RunAppender appender) {
        // For each priority, a linked list of its runs, in the order of the document.
        int[] firstRun = new int[Priority.MAX.value() + 1];
        int[] nextRun = new int[outline.size()];
        Arrays.fill(firstRun, NO_RUN);
        for (int segment = outline.size() - 1; segment >= 0; segment--) {
            if (!outline.isSplit(segment)) {
                int priority = outline.priority(segment).value();
                nextRun[segment] = firstRun[priority];
                firstRun[priority] = segment;
            }
        }
        Outline.Cursor cursor = outline.cursor();
        for (int priority = Priority.MAX.value(); priority >= 0; priority--) {
            if (firstRun[priority] == NO_RUN) {
                continue;
            }
            sentRanges.rewind();
            patches.priority(priority);
            for (int run = firstRun[priority]; run != NO_RUN; run = nextRun[run]) {
                if (appender == null || !appender.tryAppend(run)) {
                    send(new ValueRange(cursor.first(run), outline.end(run)));
                }
            }
            writer.flush();
        }
    }

    private void send(ValueRange range) {
        boolean more = true;
        while (more) {
            more = cutter.advance(range);
        }
    }
}
