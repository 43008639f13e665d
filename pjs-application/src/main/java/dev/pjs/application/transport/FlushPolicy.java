package dev.pjs.application.transport;

import dev.pjs.application.resource.Pressure;
import dev.pjs.frame.Frame;
import dev.pjs.priority.Priority;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Decides when a delivery flushes. Frames of high priority are flushed at once. Others are batched, and the batch size
 * adapts to what the reader drains in about {@link #TARGET_DRAIN_TIME}, which bounds how long a later urgent frame
 * waits behind a batch.
 */
final class FlushPolicy {
    static final int MIN_BATCH_BYTES = 4 << 10;
    static final int MAX_BATCH_BYTES = 256 << 10;
    static final Duration TARGET_DRAIN_TIME = Duration.ofMillis(25);

    private final LongSupplier nanoTime;
    private final Pressure pressure;
    private int size = 16 << 10;
    private int unflushed;
    private Priority priority = Priority.MAX;
    private int draining;
    private long flushedAt;
    private boolean afterBulk;
    private boolean held;
    private boolean afterEdit;

    FlushPolicy(Pressure pressure, LongSupplier nanoTime) {
        this.pressure = pressure;
        this.nanoTime = nanoTime;
    }

    boolean isEmpty() {
        return unflushed == 0 && !held;
    }

    /** Whether the batch ends with a frame that is not urgent. */
    boolean endsInBulk() {
        return unflushed > 0 && isBulk(priority);
    }

    /**
     * Whether to flush before this frame. When the priority drops, the more urgent frames are sent without waiting for
     * a full batch. But a small update goes out in one write, since it may have thousands of watchers.
     */
    boolean flushesBefore(Frame frame) {
        boolean joinsEdits = afterEdit && unflushed + frame.size() < MIN_BATCH_BYTES;
        return !isEmpty() && frame.priority().value() < priority.value() && !joinsEdits;
    }

    /**
     * How many nanoseconds this frame must wait. Only patches below high priority wait, between batches, while the CPU
     * is throttled.
     */
    long delayBefore(Frame frame) {
        if (unflushed > 0 || !afterBulk || !isBulk(frame.priority()) || frame.type() != Frame.Type.PATCH) {
            return 0;
        }
        long pause = pressure.bulkPause().toNanos();
        return pause == 0 ? 0 : flushedAt + pause - nanoTime.getAsLong();
    }

    private static boolean isBulk(Priority priority) {
        return !priority.isAtLeast(Priority.HIGH);
    }

    /** Counts a frame that has been written, and says whether to flush now. */
    boolean flushesAfter(Frame frame, int bytes) {
        unflushed += bytes;
        priority = frame.priority();
        afterEdit = frame.type() == Frame.Type.EDIT;
        return (priority.isAtLeast(Priority.HIGH) && !(afterEdit && unflushed < MIN_BATCH_BYTES))
                || unflushed >= pressure.level().batch(size);
    }

    void flushing() {
        held = false;
        afterBulk = isBulk(priority);
        draining = unflushed;
        unflushed = 0;
        flushedAt = nanoTime.getAsLong();
    }

    /** Notes whether the link has held the end of the last batch back. */
    void held(boolean holds) {
        held = holds;
    }

    /**
     * Adapts the batch size once the link is writable again, which means that the last batch has drained. The size can
     * shrink at once, but at most doubles, because socket buffers make a client look faster than it is.
     */
    void drained() {
        long nanos = Math.max(1, nanoTime.getAsLong() - flushedAt);
        if (draining >= pressure.level().batch(size) || (draining > 0 && nanos > TARGET_DRAIN_TIME.toNanos())) {
            long fitting = draining * TARGET_DRAIN_TIME.toNanos() / nanos;
            size = (int) Math.max(MIN_BATCH_BYTES, Math.min(fitting, Math.min(2L * size, MAX_BATCH_BYTES)));
        }
        draining = 0;
    }
}
