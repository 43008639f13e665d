package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Flushes a sink while the thread that writes to it waits for the source. An iterator does not say that it will block, so
 * this takes a second thread, which is started at the first wait. The writing thread holds the lock at all other times.
 */
final class IdleFlusher implements AutoCloseable {
    private static final long IDLE = TimeUnit.MILLISECONDS.toNanos(10);

    /** A flush ends the sample that a schema is inferred from, which a hiccup should not do. */
    private static final long IDLE_WHILE_SAMPLING = TimeUnit.MILLISECONDS.toNanos(500);

    /** A trickle that never pauses for long is flushed after this many pauses' time. */
    private static final int MOST_ROUNDS = 10;

    private final RecordSink sink;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private boolean started;
    private boolean asleep;
    private boolean closed;
    private @Nullable Throwable failure;

    IdleFlusher(RecordSink sink) {
        this.sink = sink;
        lock.lock();
    }

    /** The cursor's next row. */
    @Nullable
    Row next(Cursor cursor) throws IOException {
        if (cursor.isReady() || !sink.isLive() || sink.items() == 0) {
            return cursor.next();
        } else if (!started) {
            started = true;
            Thread thread = new Thread(this::run, "pjs-record-flusher");
            thread.setDaemon(true);
            thread.start();
        } else if (asleep) {
            asleep = false;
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
            throw Failures.rethrown(failure);
        }
        return row;
    }

    private void run() {
        lock.lock();
        try {
            while (awaitIdleSource()) {
                sink.flush();
                asleep = true;
                while (asleep && !closed) {
                    changed.await();
                }
            }
        } catch (IOException | InterruptedException | RuntimeException | Error failed) {
            failure = failed;
        } finally {
            lock.unlock();
        }
    }

    /** False if there is nothing more to do. */
    private boolean awaitIdleSource() throws InterruptedException {
        long seen = -1;
        for (int round = 0; !closed && round < MOST_ROUNDS && seen != sink.items(); round++) {
            seen = sink.items();
            for (long left = sink.isSampling() ? IDLE_WHILE_SAMPLING : IDLE; left > 0 && !closed; ) {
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
