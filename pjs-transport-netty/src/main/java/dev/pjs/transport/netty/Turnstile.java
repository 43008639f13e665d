package dev.pjs.transport.netty;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Lets the readers that are ready for more into their event loop a few at a time. A loop runs its tasks in order, so without
 * this a new request would wait until each of thousands had been given a batch. Used on that loop.
 */
final class Turnstile {
    private static final int AT_A_TIME = 16;

    private static final ThreadLocal<Turnstile> OF_LOOP = ThreadLocal.withInitial(Turnstile::new);

    private final Set<Runnable> waiting = new LinkedHashSet<>();

    private Turnstile() {}

    /** Runs what schedules a reader's next batch: now, or in its turn if the loop is busy. It waits only once at a time. */
    static void pass(EventLoop loop, Runnable reader) {
        Turnstile turnstile = OF_LOOP.get();
        if (!turnstile.waiting.isEmpty()) {
            turnstile.waiting.add(reader);
        } else if (tasks(loop) < AT_A_TIME || loop.isShuttingDown()) {
            reader.run();
        } else {
            turnstile.waiting.add(reader);
            loop.execute(() -> turnstile.turn(loop));
        }
    }

    /** How many readers and tasks are waiting for the loop. */
    static int crowd(EventLoop loop) {
        return OF_LOOP.get().waiting.size() + tasks(loop);
    }

    private static int tasks(EventLoop loop) {
        return loop instanceof SingleThreadEventExecutor executor ? executor.pendingTasks() : 0;
    }

    private void turn(EventLoop loop) {
        List<Runnable> admitted = waiting.stream().limit(AT_A_TIME).toList();
        admitted.forEach(waiting::remove);
        if (!waiting.isEmpty()) {
            loop.execute(() -> turn(loop));
        }
        admitted.forEach(Runnable::run);
    }
}
