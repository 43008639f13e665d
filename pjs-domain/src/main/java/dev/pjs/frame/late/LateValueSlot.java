package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.RuleContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The life cycle of one late value. It takes a chunk from its source whenever the previous chunk has been sent.
 *
 * <pre>
 * NEW --start(), below the minimum priority-----------------------&gt; STOPPED
 *  |
 *  | start()
 *  v          an earlier late element of its array is unsent (M2)
 * WAITING ----------------------------------------------------&gt; BLOCKED
 *  | | | ^ ^                                                       |
 *  | | | | +------------------- that element has begun ------------+
 *  | | | +-- chunk sent, more may come --+
 *  | | +---- chunk taken -----------&gt; SENDING --last chunk sent---&gt; STOPPED
 *  | +------ source completed ------------------------------------&gt; STOPPED
 *  +-------- error, timeout or limit exceeded: error frame (F4) --&gt; FAILED
 * </pre>
 *
 * <p>The states are derived from fields. WAITING is {@code awaited}, BLOCKED adds {@code blocked}, and SENDING means that
 * {@code latest} is busy. A value that comes in one piece stops as soon as it is scheduled. Closing the stream stops a
 * slot in any state, which cancels its source.
 *
 * <p>A value has <em>begun</em> once the receiver has it, or its opening bracket or quote. Later elements of the same
 * array cannot be sent before that.
 */
final class LateValueSlot {
    /** No more rows are taken while those so far wait for this many late values of their own. */
    private static final int MAX_AWAITED_INSIDE = 256;

    /** For a task that must run before any other. */
    private static final int URGENT = 256;

    private final DraftSender sender;
    private final LiveContext stream;
    private final Node placeholder;
    private final RuleContext ruleContext;
    private final @Nullable LateValueSlot behind;
    private final AtomicBoolean woken = new AtomicBoolean();
    private final List<Runnable> waiters = new ArrayList<>();
    private SourceMonitor source;

    /** The highest priority of what cannot be sent until this value has begun, or -1. */
    private int inheritedPriority = -1;

    private @Nullable DraftSender latest;
    private int rows;
    private int unsentChunks;
    private int awaitedInside;
    private boolean awaited;
    private boolean blocked;
    private boolean receivedChunk;
    private boolean failed;

    /** {@code behind} is the earlier late element of an array that must be sent first (M2), if any. */
    LateValueSlot(
            DraftSender sender, DraftContent.LateEntry entry, RuleContext ruleContext, @Nullable LateValueSlot behind) {
        this.sender = sender;
        this.stream = sender.stream;
        this.placeholder = entry.placeholder();
        this.ruleContext = ruleContext;
        this.behind = behind;
        this.source = new SourceMonitor(entry.late(), stream, this::wake);
    }

    DraftSender sender() {
        return sender;
    }

    Node placeholder() {
        return placeholder;
    }

    JsonPointer pointer() {
        return sender.pointerTo(placeholder);
    }

    void inheritPriority(int priority) {
        inheritedPriority = Math.max(inheritedPriority, priority);
    }

    void propagatePriority() {
        if (behind != null) {
            behind.inheritPriority(highest());
        }
    }

    void afterBegun(Runnable waiter) {
        waiters.add(waiter);
    }

    /** Starts the source, unless all that it could yield is below the minimum priority. */
    void start() {
        boolean isWholeDocument = placeholder.depth() == 0 && !source.late().grows();
        if (!isWholeDocument && !stream.wants(highest())) {
            source.stop();
            return;
        }
        setAwaited(true);
        blockUntilBegun(behind);
        source.start(highest());
    }

    /** From any thread. */
    void wake() {
        if (woken.compareAndSet(false, true)) {
            stream.scheduler.wake(this);
        }
    }

    boolean awaitsFirstChunkAbove(int priority) {
        return !receivedChunk && highest() > priority;
    }

    /** Schedules the next chunk once the previous one is sent. */
    void poll() {
        woken.set(false);
        if (!awaited || blocked || awaitedInside > MAX_AWAITED_INSIDE || (latest != null && latest.isBusy())) {
            return;
        }
        DraftContent chunk = null;
        try {
            if (rows > 0
                    && !source.isDrained()
                    && !stream.wants(ruleContext.highest(rows).value())) {
                stop();
            } else if ((chunk = source.take()) != null) {
                accept(chunk);
            } else if (source.isDrained()) {
                end();
            } else {
                checkSourceFailure();
            }
        } catch (RuntimeException refused) {
            if (chunk != null) {
                chunk.discard();
            }
            if (refused instanceof PartNotFoundException) {
                stop();
                stream.output.error("not_found", String.valueOf(refused.getMessage()), pointer());
            } else {
                fail(refused);
            }
        }
    }

    private void accept(DraftContent chunk) {
        Document value = chunk.document();
        Node root = value.root();
        if (!root.isContainer() && !chunk.lateEntries().isEmpty() && placeholder.depth() > 0) {
            source.stop();
            source = new SourceMonitor(chunk.lateEntries().get(0).late(), stream, this::wake);
            source.start(highest());
            return;
        }
        receivedChunk = true;
        if (placeholder.depth() == 0 && !source.late().grows()) {
            DraftSender whole = stream.rootSender(chunk);
            stop();
            whole.startAsRoot();
            return;
        }
        stream.limits.checkSize(value.size());
        stream.limits.checkDepth(depth() + value.depth());
        Ranking ranking = ruleContext.rank(value, chunk.marks(), rows);
        int priority = ranking.priorityOf(root).value();
        if (source.late().grows() || !fitsInOnePatch(chunk, ranking)) {
            sendChunk(new DraftSender(stream, chunk, ranking, this, rows), root);
        } else {
            stop();
            if (stream.wants(Math.max(priority, inheritedPriority))) {
                stream.scheduler.addOnce(
                        Math.max(priority, inheritedPriority),
                        () -> sendValue(root.toByteArray(), true, Math.max(priority, inheritedPriority)));
            }
        }
    }

    /** A short value with one priority shares a patch with its neighbours. */
    private boolean fitsInOnePatch(DraftContent value, Ranking ranking) {
        Node root = value.document().root();
        boolean isShort = placeholder.start() - placeholder.entryStart() + root.size() <= stream.frameBytes / 2;
        if (!root.hasChildren()) {
            return isShort || root.size() == 2 || root.kind() != Node.Kind.STRING;
        }
        return isShort
                && value.lateEntries().isEmpty()
                && ranking.isUniform()
                && ranking.priorityOf(root).value() >= inheritedPriority;
    }

    private void sendChunk(DraftSender next, Node root) {
        DraftSender previous = latest;
        int priority = Math.max(ruleContext.highest(rows).value(), stream.minPriority.value());
        if (previous != null && root.isArray()) {
            stream.scheduler.addOnce(URGENT, () -> previous.sendMissingRows(priority));
        }
        if (inheritedPriority >= stream.minPriority.value()) {
            stream.scheduler.addOnce(inheritedPriority, () -> open(root, inheritedPriority));
        }
        latest = next;
        unsentChunks += root.size() > 2 ? 1 : 0;
        LateValueSlot lateRow = source.late().kind() == LateValue.Kind.ROWS ? next.lastLateRow() : null;
        if (lateRow != null) {
            lateRow.inheritPriority(priority);
            blockUntilBegun(lateRow);
        }
        rows += source.late().kind() == LateValue.Kind.ROWS ? root.childCount() : 0;
        next.startInside();
        if (source.late().grows()) {
            wake();
        } else {
            stop();
        }
    }

    /** Sends the brackets or quotes of a chunk, unless the receiver holds them. */
    void open(Node root, int priority) {
        if (!sender.holds(placeholder)) {
            sendValue(CopyInstructions.bytes(root.isObject() ? "{}" : root.isArray() ? "[]" : "\"\""), false, priority);
        }
    }

    private void sendValue(byte[] json, boolean finished, int priority) {
        sender.sendValue(placeholder, json, finished, priority);
        releaseWaiters();
    }

    private void releaseWaiters() {
        waiters.forEach(Runnable::run);
        waiters.clear();
    }

    /** Notes that the patch under way finishes a chunk, and says whether that finishes the value. */
    boolean chunkSent() {
        boolean finished = --unsentChunks == 0 && !failed && source.isDrained();
        if (finished) {
            stop();
            sender.finish(placeholder);
        }
        return finished;
    }

    /** The publisher has ended after its last item was taken. */
    private void end() {
        stop();
        if (unsentChunks == 0) {
            byte[] nothing = CopyInstructions.bytes(source.late().kind() == LateValue.Kind.ROWS ? "[]" : "\"\"");
            int priority = leastPriority();
            stream.scheduler.addOnce(priority, () -> {
                if (sender.holds(placeholder)) {
                    sender.close(placeholder, nothing, priority);
                } else {
                    sendValue(nothing, true, priority);
                }
            });
        }
    }

    private void checkSourceFailure() {
        Throwable failure = source.failure();
        if (failure != null) {
            fail(failure);
        }
    }

    private void fail(Throwable failure) {
        stream.report(pointer(), failure);
        boolean timedOut = failure instanceof TimeoutException;
        boolean blocksOthers = !waiters.isEmpty() && latest == null;
        failed = true;
        stop();
        stream.scheduler.addOnce(leastPriority(), () -> {
            if (!sender.holds(placeholder)) {
                sender.prepare(placeholder, leastPriority());
            }
            stream.output.error(
                    timedOut ? "part_timed_out" : "part_failed",
                    timedOut ? "this part took too long" : "this part could not be produced",
                    pointer());
            if (blocksOthers) {
                sender.sendPlaceholder(placeholder, leastPriority());
                releaseWaiters();
            }
        });
    }

    private void blockUntilBegun(@Nullable LateValueSlot other) {
        if (other != null) {
            blocked = true;
            other.afterBegun(() -> {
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
            stream.scheduler.await(this);
        } else {
            stream.scheduler.forget(this);
        }
        for (LateValueSlot outer = sender.owner(); outer != null; outer = outer.sender.owner()) {
            outer.awaitedInside += now ? 1 : -1;
            if (!now && outer.awaitedInside == MAX_AWAITED_INSIDE) {
                outer.wake();
            }
        }
    }

    private int highest() {
        return Math.max(ruleContext.highest(0).value(), inheritedPriority);
    }

    /** The priority of a frame that only ends this value or reports its failure. */
    private int leastPriority() {
        return Math.max(Math.max(ruleContext.priority().value(), inheritedPriority), stream.minPriority.value());
    }

    private int depth() {
        LateValueSlot outer = sender.owner();
        return placeholder.depth() + (outer == null ? 0 : outer.depth());
    }
}
