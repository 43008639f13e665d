package dev.pjs.transport.netty.cache;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Repeats a task in the background while it has work, on at most half of one core: after each run it rests for as long
 * as that took. Thread-safe.
 */
final class IdleWorker {
    /** The least rest. It also lets the requests that caused the work finish first. */
    private static final long MIN_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final ScheduledThreadPoolExecutor thread;
    private final BooleanSupplier task;
    private boolean scheduled;
    private boolean woken;

    /** The task returns whether it may have more work. */
    IdleWorker(String name, BooleanSupplier task) {
        this.task = task;
        thread = new ScheduledThreadPoolExecutor(1, new DefaultThreadFactory(name, true, Thread.MIN_PRIORITY));
        thread.setKeepAliveTime(10, TimeUnit.SECONDS);
        thread.allowCoreThreadTimeOut(true);
    }

    /** Says that there is new work. */
    synchronized void wake() {
        woken = true;
        if (!scheduled) {
            scheduleNext(true, 0);
        }
    }

    private void run() {
        synchronized (this) {
            woken = false;
        }
        long start = System.nanoTime();
        boolean more = false;
        try {
            more = task.getAsBoolean();
        } finally {
            scheduleNext(more, System.nanoTime() - start);
        }
    }

    private synchronized void scheduleNext(boolean more, long restNanos) {
        scheduled = more || woken;
        if (scheduled) {
            Future<?> unused = thread.schedule(this::run, Math.max(MIN_REST_NANOS, restNanos), TimeUnit.NANOSECONDS);
        }
    }
}
