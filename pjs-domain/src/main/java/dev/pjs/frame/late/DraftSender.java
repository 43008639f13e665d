package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.cut.MergeWriter;
import dev.pjs.frame.cut.PatchCutter;
import dev.pjs.frame.cut.PatchCutter.ValueRange;
import dev.pjs.frame.cut.PatchSink;
import dev.pjs.frame.cut.SentRanges;
import dev.pjs.frame.cut.SentSiblings;
import dev.pjs.frame.cut.Skeleton;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import dev.pjs.frame.wire.PathEncoder;
import dev.pjs.priority.Ranking;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sends one draft of a live stream: the root draft, or one chunk of a late value. It cuts patches as a plan does,
 * but one at a time, so that {@link SentRanges} is current whenever a late value has to be inserted among its
 * siblings.
 */
public final class DraftSender implements PatchSink {
    final LiveContext stream;

    private final DraftContent draft;
    private final Document document;
    private final @Nullable LateValueSlot owner;
    private final int firstIndex;
    private final PathEncoder paths;
    private final SentRanges sentRanges;
    private final MergeWriter writer;
    private final PatchCutter cutter;
    private final DraftPartition partition;
    private final CopyInstructions instructions = new CopyInstructions();

    /** Where the cutter last was. A patch, and the cached look-ahead, only move forward. */
    private int position;

    private int pendingRanges;
    private boolean whole;

    /** The index is that of its first element, if it is a later chunk of an array. */
    DraftSender(
            LiveContext stream, DraftContent draft, Ranking ranking, @Nullable LateValueSlot owner, int firstIndex) {
        this.stream = stream;
        this.draft = draft;
        this.document = draft.document();
        this.owner = owner;
        this.firstIndex = firstIndex;
        byte[] root = owner == null ? new byte[0] : owner.sender().paths.to(owner.placeholder());
        this.paths = new PathEncoder(document.depth(), root, firstIndex);
        this.sentRanges = new SentRanges(document);
        this.writer = new MergeWriter(document, stream.frameBytes, sentRanges, this);
        this.cutter = new PatchCutter(document, stream.frameBytes, sentRanges, writer, this);
        this.partition = DraftPartition.of(this, draft, ranking);
        ranking.namedContainers().forEach(sentRanges::watch);
    }

    /** Cuts the skeleton, unless the root itself is yet to come, and schedules the rest. */
    public void startAsRoot() {
        Node root = document.root();
        LateValue.Kind kind = root.isContainer() || draft.lateEntries().isEmpty()
                ? null
                : draft.lateEntries().get(0).late().kind();
        if (kind == LateValue.Kind.TEXT) {
            sentRanges.watch(root);
            stream.output.skeleton(Skeleton.ofOpenText());
        } else if (kind == null || kind == LateValue.Kind.ROWS) {
            Set<Node> growing = draft.lateEntries().stream()
                    .filter(entry -> entry.late().kind() == LateValue.Kind.ROWS)
                    .map(DraftContent.LateEntry::placeholder)
                    .collect(Collectors.toSet());
            Skeleton skeleton = new Skeleton(document, stream.frameBytes, sentRanges, growing);
            stream.output.skeleton(skeleton.withoutId());
            if (kind == null && !root.isContainer()) {
                scheduleText(skeleton.textEnd());
                return;
            }
        }
        schedule();
    }

    /** Schedules a chunk. Its root is the container or the string that its owner opens. */
    void startInside() {
        sentRanges.open(document.root());
        if (document.root().isContainer()) {
            schedule();
        } else {
            scheduleText(1);
        }
    }

    private void scheduleText(int sent) {
        if (sent < document.size() - 1) {
            schedule(
                    ValueRange.ofText(document.root(), sent),
                    partition.ranges().get(0).priority());
        } else {
            sentRanges.add(document.root(), document.size());
        }
    }

    private void schedule() {
        for (int i = partition.slots().size() - 1; i >= 0; i--) {
            partition.slots().get(i).propagatePriority();
        }
        for (DraftPartition.Ready ready : partition.ranges()) {
            if (ready.behind() == null || !stream.wants(ready.priority())) {
                schedule(ready.range(), ready.priority());
            } else {
                ready.behind().afterBegun(() -> schedule(ready.range(), ready.priority()));
            }
        }
        partition.slots().forEach(LateValueSlot::start);
    }

    private void schedule(ValueRange range, int priority) {
        if (!stream.wants(priority)) {
            return;
        }
        pendingRanges++;
        stream.scheduler.add(priority, () -> {
            switchTo(range.position(), priority);
            boolean more = cutter.advance(range);
            if (!more && --pendingRanges == 0 && owner != null) {
                owner.wake();
            }
            return more;
        });
    }

    /** Whether any of its ranges is scheduled and not yet sent. */
    boolean isBusy() {
        return pendingRanges > 0;
    }

    public boolean isWhole() {
        return sentRanges.holdsWhole(document.root());
    }

    /** For a chunk of rows: the last that is itself late. */
    @Nullable
    LateValueSlot lastLateRow() {
        return partition.slots().stream()
                .filter(slot -> slot.placeholder().depth() == 1)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    /** For a chunk of rows: makes them all present, so that the next can follow (M2). */
    void sendMissingRows(int priority) {
        Node last = Objects.requireNonNull(document.root().firstChild()).seek(document.size());
        if (!sentRanges.holds(last)) {
            prepare(last, priority);
            cutter.fill(last);
        }
    }

    boolean holds(Node placeholder) {
        return sentRanges.holds(placeholder);
    }

    /** Sends the containers around a value. */
    void prepare(Node value, int priority) {
        switchTo(value.entryStart(), priority);
        cutter.prepare(value);
    }

    /** Sends a late value, or only its brackets or quotes if more is to follow. */
    void sendValue(Node placeholder, byte[] json, boolean finished, int priority) {
        SentSiblings ahead = makeRoom(placeholder, json.length, priority);
        if (finished) {
            sentRanges.add(placeholder, placeholder.end());
        } else {
            sentRanges.open(placeholder);
        }
        if (!finished || json[0] == '{' || json[0] == '[') {
            sentRanges.watch(placeholder);
        }
        writer.substitute(placeholder, json, !finished && json[0] == '"', ahead);
    }

    /** Sends the placeholder of an element that has failed, so that later ones can follow (M2). It never counts as whole. */
    void sendPlaceholder(Node placeholder, int priority) {
        SentSiblings ahead = makeRoom(placeholder, placeholder.size(), priority);
        sentRanges.open(placeholder);
        writer.substitute(placeholder, placeholder.toByteArray(), false, ahead);
    }

    private SentSiblings makeRoom(Node placeholder, int bytes, int priority) {
        prepare(placeholder, priority);
        SentSiblings ahead = sentRanges.sentAfter(placeholder);
        if (writer.room(placeholder, ahead) < placeholder.start() - placeholder.entryStart() + bytes) {
            writer.flush();
        }
        return ahead;
    }

    /** Notes that the last of a late value is in the patch that is about to end. */
    void finish(Node placeholder) {
        sentRanges.add(placeholder, placeholder.end());
        sentRanges.announceIfWhole(placeholder, placeholder.start());
    }

    /** Sends a patch that adds nothing to a late value, to say that it has ended (D3). */
    public void close(Node placeholder, byte[] nothing, int priority) {
        switchTo(placeholder.entryStart(), priority);
        writer.flush();
        finish(placeholder);
        begin(placeholder, 0).put(nothing);
        end(null);
    }

    private void switchTo(int offset, int priority) {
        if (owner != null) {
            owner.open(document.root(), priority);
        }
        stream.output.switchTo(writer, priority);
        if (offset < position) {
            writer.flush();
            sentRanges.rewind();
        }
        position = offset;
    }

    @Override
    public CopyInstructions begin(Node target, int at) {
        boolean shifted = target.depth() == 0 && target.isArray();
        return FrameSyntax.putTarget(
                stream.output.beginPatch(instructions), paths.to(target), shifted ? firstIndex + at : at);
    }

    @Override
    public void end(@Nullable Node openString) {
        FrameSyntax.putEnd(
                instructions, openString == null ? null : paths.to(openString), takeFinished(), Function.identity());
        stream.output.patch(instructions.executeAll(document));
    }

    /** What the patch under way finishes. If that is a whole late value, the containers around it may be finished too. */
    private List<byte[]> takeFinished() {
        List<Node> finished = sentRanges.takeFinished();
        if (owner != null && !whole && isWhole()) {
            whole = true;
            if (owner.chunkSent()) {
                return owner.sender().takeFinished();
            }
        }
        return finished.stream()
                .filter(node -> owner == null || node.depth() > 0)
                .map(paths::to)
                .toList();
    }

    @Nullable
    LateValueSlot owner() {
        return owner;
    }

    /** The pointer to a value from the root of the whole stream. */
    JsonPointer pointerTo(Node value) {
        if (value.depth() == 0) {
            return owner == null ? JsonPointer.ROOT : owner.pointer();
        }
        JsonPointer parent = pointerTo(value.parent());
        return value.isMember()
                ? parent.child(value.name())
                : parent.child(value.index() + (value.depth() == 1 ? firstIndex : 0));
    }
}
