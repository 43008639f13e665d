package dev.pjs.application.binding;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The default executor for suppliers of late values. They mostly block on I/O, so it has many threads. */
final class SupplierExecutor {
    private static final int THREADS = 256;
    private static final int MAX_QUEUED_TASKS = 10_000;

    /** Holds no thread while it is idle, so it need not be closed. */
    static final Executor SHARED = create();

    private SupplierExecutor() {}

    private static Executor create() {
        AtomicInteger made = new AtomicInteger();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                THREADS, THREADS, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_QUEUED_TASKS), work -> {
                    Thread thread = new Thread(work, "pjs-lazy-" + made.incrementAndGet());
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
