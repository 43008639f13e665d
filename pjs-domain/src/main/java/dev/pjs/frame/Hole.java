package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.priority.Place;
import dev.pjs.priority.Ranking;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The place of one late value in a {@link Part}. It takes an instalment whenever the one before has been sent. It has
 * <em>landed</em> once the receiver holds the value, or its beginning.
 */
final class Hole {
    /** No more rows are taken while those so far wait for this many late values of their own. */
    private static final int MOST_AWAITED_INSIDE = 256;

    /** For a task that must run before any other. */
    private static final int URGENT = 256;

    private final Part part;
    private final LiveContext stream;
    private final Node standIn;
    private final Place place;
    private final @Nullable Hole behind;
    private final AtomicBoolean woken = new AtomicBoolean();
    private final List<Runnable> waiters = new ArrayList<>();
    private Watcher source;

    /** The highest priority of what cannot be sent until this has landed, or -1. */
    private int urgency = -1;

    private @Nullable Part latest;
    private int rows;
    private int unsentInstalments;
    private int awaitedInside;
    private boolean awaited;
    private boolean blocked;
    private boolean heardFrom;
    private boolean failed;

    /** It is behind the late element that it has to wait for, if any. */
    Hole(Part part, Draft.Gap gap, Place place, @Nullable Hole behind) {
        this.part = part;
        this.stream = part.stream;
        this.standIn = gap.standIn();
        this.place = place;
        this.behind = behind;
        this.source = new Watcher(gap.late(), stream, this::wake);
    }

    Part part() {
        return part;
    }

    Node standIn() {
        return standIn;
    }

    JsonPointer pointer() {
        return part.pointerTo(standIn);
    }

    void holdsUp(int priority) {
        urgency = Math.max(urgency, priority);
    }

    void passUrgencyOn() {
        if (behind != null) {
            behind.holdsUp(highest());
        }
    }

    void afterLanding(Runnable waiter) {
        waiters.add(waiter);
    }

    /** Sets the source going, if the reader wants anything that may come of it. */
    void start() {
        boolean isWholeDocument = standIn.depth() == 0 && !source.late().grows();
        if (!isWholeDocument && !stream.wants(highest())) {
            source.stop();
            return;
        }
        setAwaited(true);
        blockUntilLanded(behind);
        source.start(highest());
    }

    /** From any thread. */
    void wake() {
        if (woken.compareAndSet(false, true)) {
            stream.agenda.wake(this);
        }
    }

    boolean isSilentAbove(int priority) {
        return !heardFrom && highest() > priority;
    }

    /** Puts what has come on the agenda, unless the turn of what came before is not over. */
    void examine() {
        woken.set(false);
        if (!awaited || blocked || awaitedInside > MOST_AWAITED_INSIDE || (latest != null && latest.isBusy())) {
            return;
        }
        Draft instalment = null;
        try {
            if (rows > 0
                    && !source.isDrained()
                    && !stream.wants(place.highest(rows).value())) {
                stop();
            } else if ((instalment = source.take()) != null) {
                accept(instalment);
            } else if (source.isDrained()) {
                end();
            } else {
                failIfSourceHas();
            }
        } catch (RuntimeException refused) {
            if (instalment != null) {
                instalment.discard();
            }
            fail(refused);
        }
    }

    private void accept(Draft instalment) {
        Document value = instalment.document();
        Node root = value.root();
        if (!root.isContainer() && !instalment.gaps().isEmpty() && standIn.depth() > 0) {
            source.stop();
            source = new Watcher(instalment.gaps().get(0).late(), stream, this::wake);
            source.startNow();
            return;
        }
        heardFrom = true;
        if (standIn.depth() == 0 && !source.late().grows()) {
            Part whole = stream.rootPart(instalment);
            stop();
            whole.startAsRoot();
            return;
        }
        stream.limits.checkSize(value.size());
        stream.limits.checkDepth(depth() + value.depth());
        Ranking ranking = place.rank(value, instalment.marks(), rows);
        int priority = ranking.priorityOf(root).value();
        if (source.late().grows() || !travelsWhole(instalment, ranking)) {
            follow(new Part(stream, instalment, ranking, this, rows), root);
        } else {
            stop();
            if (stream.wants(Math.max(priority, urgency))) {
                stream.agenda.addOnce(
                        Math.max(priority, urgency), () -> land(root.toByteArray(), true, Math.max(priority, urgency)));
            }
        }
    }

    /** A short value with one priority shares a patch with its neighbours. */
    private boolean travelsWhole(Draft value, Ranking ranking) {
        Node root = value.document().root();
        boolean isShort = standIn.start() - standIn.entryStart() + root.size() <= stream.frameBytes / 2;
        if (!root.hasChildren()) {
            return isShort || root.size() == 2 || root.kind() != Node.Kind.STRING;
        }
        return isShort
                && value.gaps().isEmpty()
                && ranking.spans().size() == 1
                && ranking.priorityOf(root).value() >= urgency;
    }

    private void follow(Part next, Node root) {
        Part previous = latest;
        int priority = Math.max(place.highest(rows).value(), stream.minPriority.value());
        if (previous != null && root.isArray()) {
            stream.agenda.addOnce(URGENT, () -> previous.fillUp(priority));
        }
        if (urgency >= stream.minPriority.value()) {
            stream.agenda.addOnce(urgency, () -> open(root, urgency));
        }
        latest = next;
        unsentInstalments += root.size() > 2 ? 1 : 0;
        Hole lateRow = source.late().kind() == Late.Kind.ROWS ? next.lastLateRow() : null;
        if (lateRow != null) {
            lateRow.holdsUp(priority);
            blockUntilLanded(lateRow);
        }
        rows += source.late().kind() == Late.Kind.ROWS ? root.childCount() : 0;
        next.startInside();
        if (source.late().grows()) {
            wake();
        } else {
            stop();
        }
    }

    /** Lands the brackets or quotes of an instalment, unless the receiver holds them. */
    void open(Node root, int priority) {
        if (!part.holds(standIn)) {
            land(Tape.bytes(root.isObject() ? "{}" : root.isArray() ? "[]" : "\"\""), false, priority);
        }
    }

    private void land(byte[] json, boolean finished, int priority) {
        part.land(standIn, json, finished, priority);
        releaseWaiters();
    }

    private void releaseWaiters() {
        waiters.forEach(Runnable::run);
        waiters.clear();
    }

    /** Notes that the patch under way finishes an instalment, and says whether that finishes the value. */
    boolean instalmentSent() {
        boolean finished = --unsentInstalments == 0 && !failed && source.isDrained();
        if (finished) {
            stop();
            part.finish(standIn);
        }
        return finished;
    }

    /** The publisher has ended after its last item was taken. */
    private void end() {
        stop();
        if (unsentInstalments == 0) {
            byte[] nothing = Tape.bytes(source.late().kind() == Late.Kind.ROWS ? "[]" : "\"\"");
            int priority = leastPriority();
            stream.agenda.addOnce(priority, () -> {
                if (part.holds(standIn)) {
                    part.close(standIn, nothing, priority);
                } else {
                    land(nothing, true, priority);
                }
            });
        }
    }

    private void failIfSourceHas() {
        Throwable failure = source.failure();
        if (failure != null) {
            fail(failure);
        }
    }

    private void fail(Throwable failure) {
        stream.report(pointer(), failure);
        boolean timedOut = failure instanceof TimeoutException;
        boolean holdsUpOthers = !waiters.isEmpty() && latest == null;
        failed = true;
        stop();
        stream.agenda.addOnce(leastPriority(), () -> {
            if (!part.holds(standIn)) {
                part.prepare(standIn, leastPriority());
            }
            stream.outbox.error(
                    timedOut ? "part_timed_out" : "part_failed",
                    timedOut ? "this part took too long" : "this part could not be produced",
                    pointer());
            if (holdsUpOthers) {
                part.keepPlace(standIn, leastPriority());
                releaseWaiters();
            }
        });
    }

    private void blockUntilLanded(@Nullable Hole other) {
        if (other != null) {
            blocked = true;
            other.afterLanding(() -> {
                blocked = false;
                wake();
            });
        }
    }

    void stop() {
        source.stop();
        setAwaited(false);
    }

    private void setAwaited(boolean now) {
        if (awaited == now) {
            return;
        }
        awaited = now;
        if (now) {
            stream.agenda.await(this);
        } else {
            stream.agenda.forget(this);
        }
        for (Hole outer = part.owner(); outer != null; outer = outer.part.owner()) {
            outer.awaitedInside += now ? 1 : -1;
            if (!now && outer.awaitedInside == MOST_AWAITED_INSIDE) {
                outer.wake();
            }
        }
    }

    private int highest() {
        return Math.max(place.highest(0).value(), urgency);
    }

    /** For a frame that is about this value and carries nothing of it. */
    private int leastPriority() {
        return Math.max(Math.max(place.priority().value(), urgency), stream.minPriority.value());
    }

    private int depth() {
        Hole outer = part.owner();
        return standIn.depth() + (outer == null ? 0 : outer.depth());
    }
}
