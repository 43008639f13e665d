package dev.pjs.frame;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** What a live stream can send now, highest priority first (P3), and what it still waits for. */
final class Agenda {
    /** How many lazy values of one stream are computed at once. */
    private static final int MOST_COMPUTING = 64;

    private record Entry<T>(int priority, long order, T item) {}

    private static final Comparator<Entry<?>> URGENT_FIRST =
            Comparator.<Entry<?>>comparingInt(entry -> -entry.priority).thenComparingLong(Entry::order);

    private final Queue<Entry<BooleanSupplier>> tasks = new PriorityQueue<>(URGENT_FIRST);
    private final Queue<Entry<Runnable>> toCompute = new PriorityQueue<>(URGENT_FIRST);
    private final Queue<Hole> woken = new ConcurrentLinkedQueue<>();
    private final Set<Hole> awaited = new LinkedHashSet<>();
    private final AtomicInteger computing = new AtomicInteger();
    private volatile Runnable onNews = () -> {};
    private long added;

    void onNews(Runnable callback) {
        onNews = callback;
    }

    /** Adds a task, which is run again and again for as long as it returns true. */
    void add(int priority, BooleanSupplier task) {
        tasks.add(new Entry<>(priority, added++, task));
    }

    void addOnce(int priority, Runnable task) {
        add(priority, () -> {
            task.run();
            return false;
        });
    }

    /** That of the next task, or -1 if there is none. */
    int nextPriority() {
        return tasks.isEmpty() ? -1 : tasks.element().priority;
    }

    /** Runs the next task until it has cut a frame or is done. */
    void work(Outbox outbox) {
        Entry<BooleanSupplier> task = tasks.remove();
        while (task.item.getAsBoolean()) {
            if (!outbox.isEmpty()) {
                tasks.add(task);
                return;
            }
        }
    }

    /** From any thread. */
    void wake(Hole hole) {
        woken.add(hole);
        nudge();
    }

    /** Asks the reader to poll again. From any thread. */
    void nudge() {
        onNews.run();
    }

    /** Starts the computations whose turn it is, and looks at the holes that have news. */
    void catchUp() {
        while (computing.get() < MOST_COMPUTING && !toCompute.isEmpty()) {
            toCompute.remove().item.run();
        }
        for (int count = woken.size(); count > 0; count--) {
            woken.remove().examine();
        }
    }

    boolean hasNews() {
        return !woken.isEmpty() || (computing.get() < MOST_COMPUTING && !toCompute.isEmpty());
    }

    void computeLater(int priority, Runnable start) {
        toCompute.add(new Entry<>(priority, added++, start));
    }

    /** From any thread. */
    void computing(int change) {
        computing.addAndGet(change);
    }

    void await(Hole hole) {
        awaited.add(hole);
    }

    void forget(Hole hole) {
        awaited.remove(hole);
    }

    boolean awaitsFirstSignAbove(int priority) {
        return awaited.stream().anyMatch(hole -> hole.isSilentAbove(priority));
    }

    boolean isDone() {
        return tasks.isEmpty() && awaited.isEmpty();
    }

    void cancelAll() {
        List.copyOf(awaited).forEach(Hole::stop);
        tasks.clear();
        toCompute.clear();
    }
}
