package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.cut.PatchCutter.ValueRange;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Plans a document that is complete: one pass over the spans of each priority, from the highest down. */
public final class Planner {
    private final SentRanges sentRanges;
    private final Patches.Builder patches;
    private final PatchWriter writer;
    private final Skeleton skeleton;
    private final PatchCutter cutter;

    public Planner(Document document, Ranking ranking, int frameBytes, boolean jsonPatch) {
        this.sentRanges = new SentRanges(document);
        this.patches = new Patches.Builder(document, sentRanges);
        this.writer = jsonPatch
                ? new JsonPatchWriter(frameBytes, document.depth(), patches)
                : new MergeWriter(document, frameBytes, sentRanges, patches);
        this.cutter = new PatchCutter(document, frameBytes, sentRanges, writer, patches);
        watch(ranking.namedContainers());
        this.skeleton = new Skeleton(document, frameBytes, sentRanges, Set.of());
        Node root = document.root();
        List<Span> spans = ranking.spans();
        if (root.isContainer()) {
            sendByPriority(spans);
        } else if (skeleton.textEnd() < root.end() - 1) {
            patches.priority(spans.get(0).priority().value());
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

    private void sendByPriority(List<Span> spans) {
        // Sorting "255 - priority, then position" as one number puts the spans in the order that they travel in.
        long[] order = new long[spans.size()];
        Arrays.setAll(order, i -> (long) (255 - spans.get(i).priority().value()) << 32 | i);
        Arrays.sort(order);
        for (int i = 0; i < order.length; i++) {
            Span span = spans.get((int) order[i]);
            if (i == 0 || order[i] >> 32 != order[i - 1] >> 32) {
                writer.flush();
                sentRanges.rewind();
                patches.priority(span.priority().value());
            }
            while (i + 1 < order.length && order[i + 1] == order[i] + 1) {
                i++;
            }
            int next = (int) order[i] + 1;
            send(new ValueRange(
                    span.first(), next < spans.size() ? spans.get(next).first() : null));
        }
        writer.flush();
    }

    private void send(ValueRange range) {
        boolean more = true;
        while (more) {
            more = cutter.advance(range);
        }
    }
}
