package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.Cutter.Stretch;
import dev.pjs.priority.Ranking;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One draft of a live stream on its way to the reader: the first, or an instalment of a late value. It is cut as a plan
 * is, but a patch at a time, so its ledger always knows what a late value will find around it.
 */
final class Part implements PatchSink {
    final LiveContext stream;

    private final Draft draft;
    private final Document document;
    private final @Nullable Hole owner;
    private final int firstIndex;
    private final Paths paths;
    private final Ledger ledger;
    private final MergeWriter writer;
    private final Cutter cutter;
    private final Backlog backlog;
    private final Tape tape = new Tape();

    /** Where the cutter last was. A patch, and what the ledger knows of the way ahead, only move forward. */
    private int position;

    private int stretchesDue;
    private boolean whole;

    /** The index is that of its first element, if it is a later instalment of an array. */
    Part(LiveContext stream, Draft draft, Ranking ranking, @Nullable Hole owner, int firstIndex) {
        this.stream = stream;
        this.draft = draft;
        this.document = draft.document();
        this.owner = owner;
        this.firstIndex = firstIndex;
        byte[] root = owner == null ? new byte[0] : owner.part().paths.to(owner.standIn());
        this.paths = new Paths(document.depth(), root, firstIndex);
        this.ledger = new Ledger(document);
        this.writer = new MergeWriter(stream.frameBytes, document.depth(), this);
        this.cutter = new Cutter(document, stream.frameBytes, ledger, writer, this);
        this.backlog = Backlog.of(this, draft, ranking);
        ranking.namedContainers().forEach(ledger::watch);
    }

    /** Cuts the skeleton, unless the root itself is yet to come, and puts all else on the agenda. */
    void startAsRoot() {
        Node root = document.root();
        Late.Kind kind = root.isContainer() || draft.gaps().isEmpty()
                ? null
                : draft.gaps().get(0).late().kind();
        if (kind == Late.Kind.TEXT) {
            ledger.watch(root);
            stream.outbox.skeleton(Skeleton.ofOpenText());
        } else if (kind == null || kind == Late.Kind.ROWS) {
            Set<Node> growing = draft.gaps().stream()
                    .filter(gap -> gap.late().kind() == Late.Kind.ROWS)
                    .map(Draft.Gap::standIn)
                    .collect(Collectors.toSet());
            Skeleton skeleton = new Skeleton(document, stream.frameBytes, ledger, growing);
            stream.outbox.skeleton(skeleton.withoutId());
            if (kind == null && !root.isContainer()) {
                scheduleText(skeleton.textEnd());
                return;
            }
        }
        schedule();
    }

    /** Puts an instalment on the agenda. Its root is the container or the string that its owner opens. */
    void startInside() {
        ledger.open(document.root());
        if (document.root().isContainer()) {
            schedule();
        } else {
            scheduleText(1);
        }
    }

    private void scheduleText(int sent) {
        if (sent < document.size() - 1) {
            schedule(
                    Stretch.ofText(document.root(), sent),
                    backlog.stretches().get(0).priority());
        } else {
            ledger.add(document.root(), document.size());
        }
    }

    private void schedule() {
        for (int i = backlog.holes().size() - 1; i >= 0; i--) {
            backlog.holes().get(i).passUrgencyOn();
        }
        for (Backlog.Ready ready : backlog.stretches()) {
            if (ready.behind() == null || !stream.wants(ready.priority())) {
                schedule(ready.stretch(), ready.priority());
            } else {
                ready.behind().afterLanding(() -> schedule(ready.stretch(), ready.priority()));
            }
        }
        backlog.holes().forEach(Hole::start);
    }

    private void schedule(Stretch stretch, int priority) {
        if (!stream.wants(priority)) {
            return;
        }
        stretchesDue++;
        stream.agenda.add(priority, () -> {
            turnTo(stretch.position(), priority);
            boolean more = cutter.advance(stretch);
            if (!more && --stretchesDue == 0 && owner != null) {
                owner.wake();
            }
            return more;
        });
    }

    /** Whether some of it is on the agenda. */
    boolean isBusy() {
        return stretchesDue > 0;
    }

    boolean isWhole() {
        return ledger.holdsWhole(document.root());
    }

    /** Of an instalment of rows: the last that is itself late. */
    @Nullable
    Hole lastLateRow() {
        return backlog.holes().stream()
                .filter(hole -> hole.standIn().depth() == 1)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    /** Of an instalment of rows: makes them all present, so that the next can follow (M2). */
    void fillUp(int priority) {
        Node last = Objects.requireNonNull(document.root().firstChild()).seek(document.size());
        if (!ledger.holds(last)) {
            prepare(last, priority);
            cutter.fill(last);
        }
    }

    boolean holds(Node standIn) {
        return ledger.holds(standIn);
    }

    /** Sends the containers around a value. */
    void prepare(Node value, int priority) {
        turnTo(value.entryStart(), priority);
        cutter.prepare(value);
    }

    /** Sends a late value, or only its brackets or quotes if more is to follow. */
    void land(Node standIn, byte[] json, boolean finished, int priority) {
        HeldAhead ahead = makeRoom(standIn, json.length, priority);
        if (finished) {
            ledger.add(standIn, standIn.end());
        } else {
            ledger.open(standIn);
        }
        if (!finished || json[0] == '{' || json[0] == '[') {
            ledger.watch(standIn);
        }
        writer.substitute(standIn, json, !finished && json[0] == '"', ahead);
    }

    /** Sends the stand-in of an element that has failed, so that later ones can follow (M2). It never counts as whole. */
    void keepPlace(Node standIn, int priority) {
        HeldAhead ahead = makeRoom(standIn, standIn.size(), priority);
        ledger.open(standIn);
        writer.substitute(standIn, standIn.toByteArray(), false, ahead);
    }

    private HeldAhead makeRoom(Node standIn, int bytes, int priority) {
        prepare(standIn, priority);
        HeldAhead ahead = ledger.heldAfter(standIn);
        if (writer.room(standIn, ahead) < standIn.start() - standIn.entryStart() + bytes) {
            writer.flush();
        }
        return ahead;
    }

    /** Notes that the last of a late value is in the patch that is about to end. */
    void finish(Node standIn) {
        ledger.add(standIn, standIn.end());
    }

    /** Sends a patch that adds nothing to a late value, to say that it has ended (D3). */
    void close(Node standIn, byte[] nothing, int priority) {
        turnTo(standIn.entryStart(), priority);
        writer.flush();
        finish(standIn);
        begin(standIn, 0).put(nothing);
        end(null);
    }

    private void turnTo(int offset, int priority) {
        if (owner != null) {
            owner.open(document.root(), priority);
        }
        stream.outbox.turnTo(writer, priority);
        if (offset < position) {
            writer.flush();
            ledger.rewind();
        }
        position = offset;
    }

    @Override
    public Tape begin(Node target, int at) {
        boolean shifted = target.depth() == 0 && target.isArray();
        return Envelope.putTarget(stream.outbox.beginPatch(tape), paths.to(target), shifted ? firstIndex + at : at);
    }

    @Override
    public void end(@Nullable Node openString) {
        Envelope.putEnd(tape, openString == null ? null : paths.to(openString), takeFinished(), Function.identity());
        stream.outbox.patch(tape.playAll(document));
    }

    /** What the patch under way finishes. If that is a whole late value, its surroundings may be finished too. */
    private List<byte[]> takeFinished() {
        List<Node> finished = ledger.takeFinished();
        if (owner != null && !whole && isWhole()) {
            whole = true;
            if (owner.instalmentSent()) {
                return owner.part().takeFinished();
            }
        }
        return finished.stream()
                .filter(node -> owner == null || node.depth() > 0)
                .map(paths::to)
                .toList();
    }

    @Nullable
    Hole owner() {
        return owner;
    }

    /** The way from the root of the whole stream. */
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
