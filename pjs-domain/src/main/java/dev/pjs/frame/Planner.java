package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Cutter.Stretch;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Plans a document that is wholly at hand: one pass over the spans of each priority, from the highest down. */
final class Planner {
    private final Ledger ledger;
    private final Patches.Builder patches;
    private final PatchWriter writer;
    private final Skeleton skeleton;
    private final Cutter cutter;

    Planner(Document document, Ranking ranking, int frameBytes, Encoding encoding) {
        this.ledger = new Ledger(document);
        this.patches = new Patches.Builder(document, ledger);
        this.writer = switch (encoding) {
            case PLAIN, PACKED -> new MergeWriter(frameBytes, document.depth(), patches);
            case JSON_PATCH -> new OperationWriter(frameBytes, document.depth(), patches);
        };
        this.cutter = new Cutter(document, frameBytes, ledger, writer, patches);
        watch(ranking.namedContainers());
        this.skeleton = new Skeleton(document, frameBytes, ledger, Set.of());
        Node root = document.root();
        List<Span> spans = ranking.spans();
        if (root.isContainer()) {
            sendByPriority(spans);
        } else if (skeleton.textEnd() < root.end() - 1) {
            patches.priority(spans.get(0).priority().value());
            finishRoot(root);
        }
    }

    /** If so, the result is of no use. */
    boolean metDuplicateNames() {
        return ledger.metDuplicateNames();
    }

    Skeleton skeleton() {
        return skeleton;
    }

    Patches patches() {
        return patches.build();
    }

    private void watch(List<Node> containers) {
        Set<Node> inspected = new HashSet<>();
        for (Node container : containers) {
            ledger.watch(container);
            for (Node step = container; step.depth() > 1 && inspected.add(step.parent()); step = step.parent()) {
                ledger.inspect(step.parent());
            }
        }
    }

    /** Sends the rest of a root string that was too long for the skeleton. */
    private void finishRoot(Node root) {
        if (writer instanceof OperationWriter operations) {
            ledger.add(root, root.end());
            ledger.watch(root);
            operations.replace(root);
        } else {
            send(Stretch.ofText(root, skeleton.textEnd()));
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
                ledger.rewind();
                patches.priority(span.priority().value());
            }
            while (i + 1 < order.length && order[i + 1] == order[i] + 1) {
                i++;
            }
            int next = (int) order[i] + 1;
            send(new Stretch(span.first(), next < spans.size() ? spans.get(next).first() : null));
        }
        writer.flush();
    }

    private void send(Stretch stretch) {
        boolean more = true;
        while (more) {
            more = cutter.advance(stretch);
        }
    }
}
