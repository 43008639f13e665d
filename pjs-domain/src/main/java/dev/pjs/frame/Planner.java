package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a ranked document into patches: one pass over the spans of each priority, from the highest down.
 *
 * <p>Neighbours travel together as one range of bytes, so the work follows the number of cuts, not of values. A value is
 * taken apart only if priorities differ inside it or no frame could hold it.
 */
final class Planner {
    /** A long string does not begin in less room than this. */
    private static final int SHORTEST_TEXT = 128;

    private final int frameBytes;
    private final Ledger ledger;
    private final Patches.Builder patches;
    private final PatchWriter writer;
    private final Skeleton skeleton;
    private final Node[] ancestors;

    Planner(Document document, Ranking ranking, int frameBytes, Encoding encoding) {
        this.frameBytes = frameBytes;
        this.ledger = new Ledger(document);
        this.patches = new Patches.Builder(document, ledger);
        this.writer = switch (encoding) {
            case PLAIN, PACKED -> new MergeWriter(frameBytes, document.depth(), patches);
            case JSON_PATCH -> new OperationWriter(frameBytes, document.depth(), patches);
        };
        this.ancestors = new Node[document.depth()];
        watch(ranking.namedContainers());
        this.skeleton = new Skeleton(document, frameBytes, ledger);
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
            continueText(root, skeleton.textEnd());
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
            send(span.first(), next < spans.size() ? spans.get(next).first() : null);
        }
        writer.flush();
    }

    /** Sends what the receiver lacks from one value up to another, or to the end of the document. */
    private void send(Node first, @Nullable Node stop) {
        int limit = stop == null ? Integer.MAX_VALUE : stop.entryStart();
        for (Node node = first; node != null && node.entryStart() < limit; ) {
            boolean held = ledger.holds(node);
            if (node.hasChildren() && (held || node.end() > limit)) {
                node = node.firstChild();
            } else if (held) {
                node = node.following();
            } else {
                prepare(node);
                node = sendFrom(node, limit, stop);
            }
        }
    }

    /** Opens the containers around a value, and fills the arrays before them and before the value (M2). */
    private void prepare(Node value) {
        int depth = value.depth();
        int wanted = value.end() - value.entryStart();
        for (Node step = value.parent(); !ledger.holds(step); step = step.parent()) {
            ancestors[--depth] = step;
            wanted += step.start() - step.entryStart() + 2;
        }
        for (; depth < value.depth(); depth++) {
            fillBefore(ancestors[depth]);
            // If the value could travel in one frame with its containers, do not leave them behind in the previous one.
            open(ancestors[depth], wanted <= frameBytes ? wanted : 0);
            wanted = 0;
        }
        fillBefore(value);
    }

    private void fillBefore(Node value) {
        if (value.isMember()) {
            return;
        }
        for (Node missing = ledger.firstMissing(value);
                missing.start() < value.start();
                missing = Objects.requireNonNull(missing.next())) {
            if (missing.hasChildren()) {
                open(missing, 0);
            } else {
                sendLeaf(missing, ledger.heldAfter(missing));
            }
        }
    }

    private void open(Node container, int wanted) {
        HeldAhead ahead = ledger.heldAfter(container);
        if (writer.room(container, ahead) < Math.max(wanted, container.start() - container.entryStart() + 2)) {
            writer.flush();
        }
        writer.open(container, ahead);
        ledger.open(container);
    }

    /** Sends as many neighbours from this value on as fit, and returns the value to go on with. */
    private @Nullable Node sendFrom(Node first, int limit, @Nullable Node stop) {
        HeldAhead ahead = ledger.heldAfter(first);
        int end = writer.reach(first, ahead, Math.min(limit, ahead.end()));
        if (first.end() > end) {
            if (!first.hasChildren()) {
                sendLeaf(first, ahead);
                return first.following();
            } else if (writer.isEmpty() || first.end() - first.entryStart() > frameBytes) {
                return first.firstChild();
            }
            writer.flush();
            return first;
        }
        Node beyond;
        if (end == ahead.end()) {
            beyond = ahead.next();
        } else if (end == limit && stop != null && stop.depth() == first.depth()) {
            beyond = stop;
        } else {
            beyond = first.seek(end + 1);
        }
        end = beyond == null ? end : beyond.entryStart() - 1;
        writer.add(first, end, beyond == null ? 0 : beyond.index(), ahead);
        ledger.add(first, end);
        return beyond == null ? first.parent().following() : beyond;
    }

    /** Sends a value that has no children. What cannot be cut may overfill a frame (F5). */
    private void sendLeaf(Node value, HeldAhead ahead) {
        if (value.kind() == Node.Kind.STRING && writer instanceof MergeWriter cutter) {
            sendText(value, ahead, cutter);
            return;
        }
        if (writer.room(value, ahead) < value.end() - value.entryStart()) {
            writer.flush();
        }
        sendWhole(value, ahead);
    }

    private void sendWhole(Node value, HeldAhead ahead) {
        writer.add(value, value.end(), value.index() + 1, ahead);
        ledger.add(value, value.end());
    }

    private void sendText(Node value, HeldAhead ahead, MergeWriter cutter) {
        int bytes = value.end() - value.entryStart();
        int label = value.start() - value.entryStart();
        if (writer.room(value, ahead) < (bytes > frameBytes ? label + SHORTEST_TEXT : bytes)) {
            writer.flush();
        }
        int room = writer.room(value, ahead);
        int cut = bytes > room
                ? value.textBoundary(value.start() + 1, value.start() + Math.max(1, room - label - 1))
                : value.end() - 1;
        if (cut == value.end() - 1) {
            sendWhole(value, ahead);
        } else {
            ledger.add(value, cut);
            cutter.beginText(value, cut, ahead);
            continueText(value, cut);
        }
    }

    /** Sends the rest of an open string in patches of its own (M4). */
    private void continueText(Node string, int sent) {
        for (int from = sent; from < string.end() - 1; ) {
            int to = string.textBoundary(from, from + frameBytes - 2);
            if (to == string.end() - 1) {
                ledger.add(string, string.end());
                ledger.watch(string);
            }
            patches.begin(string, 0).put('"').copy(from, to).put('"');
            patches.end(null);
            from = to;
        }
    }
}
