package dev.pjs.infrastructure.jackson;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Where suppliers run unless the user says otherwise. They mostly wait for a database, so there are many threads. */
final class LazyPool {
    private static final int THREADS = 64;
    private static final int MOST_WAITING = 10_000;

    /** Holds no thread while it is idle, so it need not be closed. */
    static final Executor SHARED = create();

    private LazyPool() {}

    private static Executor create() {
        AtomicInteger made = new AtomicInteger();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                THREADS, THREADS, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MOST_WAITING), work -> {
                    Thread thread = new Thread(work, "pjs-lazy-" + made.incrementAndGet());
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
