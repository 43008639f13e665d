package dev.pjs.transport.netty.flow;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Admits responses that are ready for their next batch to the event loop a few at a time. A loop runs tasks in order,
 * so without this a new request would wait behind a batch for each of thousands of clients. There is one instance per
 * loop, used only on that loop.
 */
final class EventLoopAdmission {
    private static final int WRITERS_PER_ROUND = 16;

    private static final ThreadLocal<EventLoopAdmission> OF_LOOP = ThreadLocal.withInitial(EventLoopAdmission::new);

    private final Set<Runnable> waiting = new LinkedHashSet<>();

    private EventLoopAdmission() {}

    /** Runs the task now, or queues it if the loop is busy. A task that is already queued is not queued twice. */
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

    /** How many responses and tasks are waiting for the loop. */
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
