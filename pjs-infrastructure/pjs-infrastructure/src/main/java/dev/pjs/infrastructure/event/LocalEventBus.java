package dev.pjs.infrastructure.event;

import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.Subscription;
import dev.pjs.session.Event;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each subscriber a bounded queue and, while it has events, a thread of its own. */
final class LocalEventBus implements EventBus {
    private static final Logger LOG = LoggerFactory.getLogger(LocalEventBus.class);

    private final int queueLength;
    private final Counter droppedEvents;
    private final List<Subscriber<?>> subscribers = new CopyOnWriteArrayList<>();

    LocalEventBus(int queueLength, MeterRegistry meters) {
        this.queueLength = queueLength;
        this.droppedEvents = Counter.builder("pjs.events.dropped")
                .description("Events that a subscriber, such as the webhook, missed because its queue was full")
                .register(meters);
    }

    @Override
    public void publish(Event event) {
        subscribers.forEach(subscriber -> subscriber.offer(event));
    }

    @Override
    public <E extends Event> Subscription subscribe(Class<E> type, Consumer<? super E> consumer) {
        Subscriber<E> subscriber = new Subscriber<>(type, consumer);
        subscribers.add(subscriber);
        return subscriber;
    }

    @Override
    public boolean isWanted(Class<? extends Event> type) {
        for (Subscriber<?> subscriber : subscribers) {
            if (subscriber.type.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean drain(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        subscribers.forEach(subscriber -> subscriber.executor.shutdown());
        boolean all = true;
        for (Subscriber<?> subscriber : subscribers) {
            all &= subscriber.executor.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            subscriber.close();
        }
        return all;
    }

    private final class Subscriber<E extends Event> implements Subscription {
        private final Class<E> type;
        private final Consumer<? super E> consumer;
        private final AtomicLong dropped = new AtomicLong();
        private final ThreadPoolExecutor executor;

        Subscriber(Class<E> type, Consumer<? super E> consumer) {
            this.type = type;
            this.consumer = consumer;
            this.executor = new ThreadPoolExecutor(
                    1,
                    1,
                    30,
                    TimeUnit.SECONDS,
                    new LinkedBlockingQueue<>(queueLength),
                    LocalEventBus::daemon,
                    (task, full) -> drop(full));
            executor.allowCoreThreadTimeOut(true);
        }

        void offer(Event event) {
            if (type.isInstance(event)) {
                executor.execute(() -> deliver(type.cast(event)));
            }
        }

        @Override
        public void close() {
            subscribers.remove(this);
            executor.shutdownNow();
        }

        private void deliver(E event) {
            try {
                consumer.accept(event);
            } catch (RuntimeException failure) {
                LOG.warn("A subscriber failed on {}", event.getClass().getSimpleName(), failure);
            }
        }

        private void drop(ThreadPoolExecutor full) {
            if (full.isShutdown()) {
                return;
            }
            droppedEvents.increment();
            // Logs the 1st, 2nd, 4th, 8th drop and so on, so that a stuck subscriber does not flood the log.
            if (Long.bitCount(dropped.incrementAndGet()) == 1) {
                LOG.warn(
                        "A subscriber to {} is {} events behind (event_queue) and has missed {}",
                        type.getSimpleName(),
                        queueLength,
                        dropped);
            }
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "pjs-events");
        thread.setDaemon(true);
        return thread;
    }
}
