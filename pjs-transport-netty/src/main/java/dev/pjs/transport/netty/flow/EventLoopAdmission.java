package dev.pjs.transport.netty.flow;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Lets the readers that are ready for more into their event loop a few at a time. A loop runs its tasks in order, so without
 * this a new request would wait until each of thousands had been given a batch. Used on that loop.
 */
final class EventLoopAdmission {
    private static final int WRITERS_PER_ROUND = 16;

    private static final ThreadLocal<EventLoopAdmission> OF_LOOP = ThreadLocal.withInitial(EventLoopAdmission::new);

    private final Set<Runnable> waiting = new LinkedHashSet<>();

    private EventLoopAdmission() {}

    /** Runs what schedules a reader's next batch: now, or in its turn if the loop is busy. It waits only once at a time. */
    static void admit(EventLoop loop, Runnable writer) {
        EventLoopAdmission admission = OF_LOOP.get();
        if (!admission.waiting.isEmpty()) {
            admission.waiting.add(writer);
        } else if (tasks(loop) < WRITERS_PER_ROUND || loop.isShuttingDown()) {
            writer.run();
        } else {
            admission.waiting.add(writer);
            loop.execute(() -> admission.admitNext(loop));
        }
    }

    /** How many readers and tasks are waiting for the loop. */
    static int backlog(EventLoop loop) {
        return OF_LOOP.get().waiting.size() + tasks(loop);
    }

    private static int tasks(EventLoop loop) {
        return loop instanceof SingleThreadEventExecutor executor ? executor.pendingTasks() : 0;
    }

    private void admitNext(EventLoop loop) {
        List<Runnable> admitted = waiting.stream().limit(WRITERS_PER_ROUND).toList();
        admitted.forEach(waiting::remove);
        if (!waiting.isEmpty()) {
            loop.execute(() -> admitNext(loop));
        }
        admitted.forEach(Runnable::run);
    }
}
