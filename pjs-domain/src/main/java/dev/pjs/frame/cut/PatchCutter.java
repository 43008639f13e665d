package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Cuts ranges of a document into patches, leaving out what the receiver holds.
 *
 * <p>Neighbours travel together as one range of bytes, so the work follows the number of cuts, not of values. A value is
 * taken apart only if a range ends inside it or no frame could hold it.
 */
public final class PatchCutter {
    /** A long string does not begin in less room than this. */
    private static final int MIN_TEXT_BYTES = 128;

    /** In place of an offset in a string: none of it is left to send. */
    private static final int WHOLE = 0;

    /** The values from one up to an offset, and how far they have been sent. */
    public static final class ValueRange {
        private final int limit;
        private @Nullable Node next;

        /** How far the next value has been sent, if it is an open string. */
        private int textSent = WHOLE;

        /** Up to another value, or to the end of the document. */
        public ValueRange(Node first, @Nullable Node stop) {
            this(first, stop == null ? Integer.MAX_VALUE : stop.entryStart());
        }

        ValueRange(Node first, int limit) {
            this.next = first;
            this.limit = limit;
        }

        /** The rest of a root string, from an offset. */
        public static ValueRange ofText(Node root, int sent) {
            ValueRange rest = new ValueRange(root, null);
            rest.textSent = sent;
            return rest;
        }

        /** The offset of the value to go on with. */
        public int position() {
            return next == null ? limit : next.entryStart();
        }
    }

    private final int frameBytes;
    private final SentRanges sentRanges;
    private final PatchWriter writer;
    private final PatchSink patches;
    private final Node[] ancestors;

    public PatchCutter(
            Document document, int frameBytes, SentRanges sentRanges, PatchWriter writer, PatchSink patches) {
        this.frameBytes = frameBytes;
        this.sentRanges = sentRanges;
        this.writer = writer;
        this.patches = patches;
        this.ancestors = new Node[document.depth()];
    }

    /** Takes one step, which seldom ends more than one patch. Returns false once there is none left to take. */
    public boolean advance(ValueRange range) {
        Node node = range.next;
        if (node == null || node.entryStart() >= range.limit) {
            return false;
        } else if (range.textSent != WHOLE) {
            writer.flush();
            range.textSent = continueText(node, range.textSent);
            range.next = range.textSent == WHOLE ? node.following() : node;
            return true;
        }
        boolean held = sentRanges.holds(node);
        if (node.hasChildren() && (held || node.end() > range.limit)) {
            range.next = node.firstChild();
        } else if (held) {
            range.next = node.following();
        } else {
            prepare(node);
            range.next = sendFrom(node, range);
        }
        return true;
    }

    /** Opens the containers around a value, and fills the arrays before them and before the value (M2). */
    public void prepare(Node value) {
        int depth = value.depth();
        int wanted = value.end() - value.entryStart();
        for (Node step = value.parent(); !sentRanges.holds(step); step = step.parent()) {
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
        for (Node missing = sentRanges.firstMissing(value);
                missing.start() < value.start();
                missing = Objects.requireNonNull(missing.next())) {
            fill(missing);
        }
    }

    /** Sends the least that makes an element present. */
    public void fill(Node element) {
        if (element.hasChildren()) {
            open(element, 0);
        } else {
            for (int sent = sendLeaf(element, sentRanges.sentAfter(element)); sent != WHOLE; ) {
                sent = continueText(element, sent);
            }
        }
    }

    private void open(Node container, int wanted) {
        SentSiblings ahead = sentRanges.sentAfter(container);
        if (writer.room(container, ahead) < Math.max(wanted, container.start() - container.entryStart() + 2)) {
            writer.flush();
        }
        writer.open(container, ahead);
        sentRanges.open(container);
    }

    /** Sends as many neighbours from this value on as fit, and returns the value to go on with. */
    private @Nullable Node sendFrom(Node first, ValueRange range) {
        SentSiblings ahead = sentRanges.sentAfter(first);
        int end = writer.reach(first, ahead, Math.min(range.limit, ahead.end()));
        if (first.end() > end) {
            if (!writer.isEmpty() && first.end() - first.entryStart() <= frameBytes) {
                writer.flush();
                return first;
            } else if (first.hasChildren()) {
                return first.firstChild();
            }
            range.textSent = sendLeaf(first, ahead);
            return range.textSent == WHOLE ? first.following() : first;
        }
        Node beyond = end == first.parent().end() - 1 ? null : first.seek(end + 1);
        end = beyond == null ? end : beyond.entryStart() - 1;
        writer.add(first, end, beyond == null ? 0 : beyond.index(), ahead);
        sentRanges.add(first, end);
        return beyond == null ? first.parent().following() : beyond;
    }

    /** Sends a value that has no children, and says how far. What cannot be cut may overfill a frame (F5). */
    private int sendLeaf(Node value, SentSiblings ahead) {
        if (value.kind() == Node.Kind.STRING && writer instanceof MergeWriter merging) {
            return sendText(value, ahead, merging);
        }
        if (writer.room(value, ahead) < value.end() - value.entryStart()) {
            writer.flush();
        }
        return sendWhole(value, ahead);
    }

    private int sendWhole(Node value, SentSiblings ahead) {
        writer.add(value, value.end(), value.index() + 1, ahead);
        sentRanges.add(value, value.end());
        return WHOLE;
    }

    private int sendText(Node value, SentSiblings ahead, MergeWriter merging) {
        int bytes = value.end() - value.entryStart();
        int label = value.start() - value.entryStart();
        if (writer.room(value, ahead) < (bytes > frameBytes ? label + MIN_TEXT_BYTES : bytes)) {
            writer.flush();
        }
        int room = writer.room(value, ahead);
        int cut = bytes > room
                ? value.textBoundary(value.start() + 1, value.start() + Math.max(1, room - label - 1))
                : value.end() - 1;
        if (cut == value.end() - 1) {
            return sendWhole(value, ahead);
        }
        sentRanges.open(value);
        merging.beginText(value, cut, ahead);
        return cut;
    }

    /** Sends more of an open string in a patch of its own (M4), and says how far. */
    private int continueText(Node string, int from) {
        int to = string.textBoundary(from, from + frameBytes - 2);
        boolean last = to == string.end() - 1;
        if (last) {
            sentRanges.add(string, string.end());
            sentRanges.watch(string);
            sentRanges.announceIfWhole(string, from);
        }
        patches.begin(string, 0).put('"').copy(from, to).put('"');
        patches.end(null);
        return last ? WHOLE : to;
    }
}
