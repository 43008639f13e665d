package dev.pjs.frame.late;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * The work queue of a live stream: tasks that can send now, highest priority first (P3), lazy values that wait to be
 * computed, and the slots that are still unfinished.
 */
public final class LateValueScheduler {
    private static final int DEFAULT_MAX_COMPUTING = 16;

    private record Entry<T>(int priority, long order, T item) {}

    private static final Comparator<Entry<?>> URGENT_FIRST =
            Comparator.<Entry<?>>comparingInt(entry -> -entry.priority).thenComparingLong(Entry::order);

    private final Queue<Entry<BooleanSupplier>> tasks = new PriorityQueue<>(URGENT_FIRST);
    private final Queue<Entry<Runnable>> toCompute = new PriorityQueue<>(URGENT_FIRST);
    private final Queue<LateValueSlot> woken = new ConcurrentLinkedQueue<>();
    private final Set<LateValueSlot> awaited = new LinkedHashSet<>();
    private final AtomicInteger computing = new AtomicInteger();
    private volatile Runnable onSignal = () -> {};
    private long added;

    /** How many lazy values of this stream are computed at once. */
    public int maxComputing = DEFAULT_MAX_COMPUTING;

    public void onSignal(Runnable callback) {
        onSignal = callback;
    }

    /** Adds a task, which is run again and again for as long as it returns true. */
    public void add(int priority, BooleanSupplier task) {
        tasks.add(new Entry<>(priority, added++, task));
    }

    void addOnce(int priority, Runnable task) {
        add(priority, () -> {
            task.run();
            return false;
        });
    }

    /** The priority of the next task, or -1 if there is none. */
    public int nextPriority() {
        return tasks.isEmpty() ? -1 : tasks.element().priority;
    }

    /** Runs the next task until it has cut a frame or is done. */
    public void work(FrameOutput output) {
        Entry<BooleanSupplier> task = tasks.remove();
        while (task.item.getAsBoolean()) {
            if (!output.isEmpty()) {
                tasks.add(task);
                return;
            }
        }
    }

    /** From any thread. */
    void wake(LateValueSlot slot) {
        woken.add(slot);
        signalReader();
    }

    /** Asks the reader to poll again. From any thread. */
    public void signalReader() {
        onSignal.run();
    }

    /** Starts queued lazy values up to the concurrency limit, and polls the slots whose sources have signalled. */
    public void processSignals() {
        while (computing.get() < maxComputing && !toCompute.isEmpty()) {
            toCompute.remove().item.run();
        }
        for (int count = woken.size(); count > 0; count--) {
            woken.remove().poll();
        }
    }

    public boolean hasSignals() {
        return !woken.isEmpty() || (computing.get() < maxComputing && !toCompute.isEmpty());
    }

    void computeLater(int priority, Runnable start) {
        toCompute.add(new Entry<>(priority, added++, start));
    }

    /** From any thread. */
    void computing(int change) {
        computing.addAndGet(change);
    }

    void await(LateValueSlot slot) {
        awaited.add(slot);
    }

    void forget(LateValueSlot slot) {
        awaited.remove(slot);
    }

    public boolean awaitsFirstChunkAbove(int priority) {
        return awaited.stream().anyMatch(slot -> slot.awaitsFirstChunkAbove(priority));
    }

    public boolean isDone() {
        return tasks.isEmpty() && awaited.isEmpty();
    }

    public void cancelAll() {
        List.copyOf(awaited).forEach(LateValueSlot::stop);
        tasks.clear();
        toCompute.clear();
    }
}
