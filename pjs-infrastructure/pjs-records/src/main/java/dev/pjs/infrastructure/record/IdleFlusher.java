package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import dev.pjs.infrastructure.record.io.Throwables;
import dev.pjs.infrastructure.record.source.RowCursor;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Flushes a sink when its source is idle, so that a live reader gets the rows written so far.
 *
 * <p>An iterator cannot say that it is about to block, so the flush runs on a second thread, started the first time the
 * source might block. The writing thread holds the lock except while it waits for the source, so the two threads never
 * use the sink at once.
 */
final class IdleFlusher implements AutoCloseable {
    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** Longer, because a flush ends the sample from which the schema is inferred, and a brief pause should not. */
    private static final long SAMPLING_IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** A slow source that is never idle for a whole interval is still flushed after this many intervals. */
    private static final int MAX_IDLE_CHECKS = 10;

    private final RecordSink sink;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private boolean started;
    private boolean parked;
    private boolean closed;
    private @Nullable Throwable failure;

    IdleFlusher(RecordSink sink) {
        this.sink = sink;
        lock.lock();
    }

    /** Returns the cursor's next row, and lets the flushing thread run while the cursor blocks. */
    @Nullable
    Row next(RowCursor cursor) throws IOException {
        if (cursor.isReady() || !sink.isLive() || sink.items() == 0) {
            return cursor.next();
        } else if (!started) {
            started = true;
            Thread thread = new Thread(this::run, "pjs-record-flusher");
            thread.setDaemon(true);
            thread.start();
        } else if (parked) {
            parked = false;
            changed.signal();
        }
        Row row;
        lock.unlock();
        try {
            row = cursor.next();
        } finally {
            lock.lock();
        }
        if (failure != null) {
            throw Throwables.propagate(failure);
        }
        return row;
    }

    private void run() {
        lock.lock();
        try {
            while (awaitIdleSource()) {
                sink.flush();
                parked = true;
                while (parked && !closed) {
                    changed.await();
                }
            }
        } catch (IOException | InterruptedException | RuntimeException | Error failed) {
            failure = failed;
        } finally {
            lock.unlock();
        }
    }

    /** Waits until a flush is due. Returns false if this flusher was closed first. */
    private boolean awaitIdleSource() throws InterruptedException {
        long seen = -1;
        for (int round = 0; !closed && round < MAX_IDLE_CHECKS && seen != sink.items(); round++) {
            seen = sink.items();
            for (long left = sink.isSampling() ? SAMPLING_IDLE_NANOS : IDLE_NANOS; left > 0 && !closed; ) {
                left = changed.awaitNanos(left);
            }
        }
        return !closed;
    }

    @Override
    public void close() {
        closed = true;
        changed.signal();
        lock.unlock();
    }
}
