package dev.pjs.application.watch;

import dev.pjs.application.request.Problem;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads watched resources again and again, and publishes what has changed. The watchers of one key share a poll, which
 * stops when the last has gone. A poll that fails is repeated after twice as long.
 */
public final class Pollers {
    private static final Duration MAX_BACKOFF = Duration.ofSeconds(30);
    private static final int MAX_DOUBLINGS = 16;

    /** The caller may no longer read the resource, or it is gone for good. */
    private static final Set<Integer> ENDING_STATUSES = Set.of(401, 403, 410);

    /** A resource, as one caller reads it. */
    @FunctionalInterface
    public interface Source {
        /**
         * Reads it, on a worker. Empty says that watchers keep what they have. The result is cancelled when nobody
         * watches any more.
         */
        CompletableFuture<Optional<Revision>> read();
    }

    private final Executor workers;
    private final Map<Object, Poller> pollers = new HashMap<>();

    Pollers(Executor workers) {
        this.workers = workers;
    }

    /** Adds a watcher, whose own request began to read the resource at {@code readAt}, by {@link System#nanoTime}. */
    synchronized VersionFeed join(Object key, Source source, Duration interval, long readAt) {
        Poller poller = pollers.get(key);
        if (poller == null) {
            poller = new Poller(key, interval);
            pollers.put(key, poller);
            poller.schedule();
        }
        Watcher watcher = new Watcher(poller, source, readAt);
        poller.watchers.add(watcher);
        return watcher;
    }

    private final class Watcher implements VersionFeed {
        private final Poller poller;
        private final Source source;
        private final long readAt;

        Watcher(Poller poller, Source source, long readAt) {
            this.poller = poller;
            this.source = source;
            this.readAt = readAt;
        }

        @Override
        public Topic topic() {
            return poller.topic;
        }

        @Override
        public void offer(Revision revision) {
            poller.publish(revision, readAt);
        }

        @Override
        public void close() {
            synchronized (Pollers.this) {
                poller.watchers.remove(this);
                if (!poller.watchers.isEmpty()) {
                    return;
                }
                pollers.remove(poller.key, poller);
            }
            poller.pending.cancel(true);
        }
    }

    private final class Poller {
        private final Object key;
        private final Duration interval;
        private final Topic topic = new Topic(0, workers);

        /** Guarded by the {@code Pollers}. The source of the first is the one that is read. */
        private final Set<Watcher> watchers = new LinkedHashSet<>();

        private volatile CompletableFuture<?> pending = CompletableFuture.completedFuture(null);
        private final AtomicInteger failures = new AtomicInteger();
        private @Nullable Long publishedReadAt;
        private boolean ended;

        Poller(Object key, Duration interval) {
            this.key = key;
            this.interval = interval;
        }

        /** Drops what was read before the current version was, so that a slow read never takes the watchers back. */
        synchronized void publish(Revision revision, long readAt) {
            if (!ended && (publishedReadAt == null || readAt - publishedReadAt >= 0)) {
                publishedReadAt = readAt;
                topic.publishRevision(revision);
            }
        }

        void schedule() {
            long backoff =
                    Math.min(interval.toMillis() << Math.min(failures.get(), MAX_DOUBLINGS), MAX_BACKOFF.toMillis());
            CompletableFuture.delayedExecutor(
                            Math.max(interval.toMillis(), backoff), TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(this::submit);
        }

        private void submit() {
            try {
                if (source() != null) {
                    workers.execute(this::poll);
                }
            } catch (RejectedExecutionException busy) {
                failures.incrementAndGet();
                schedule();
            }
        }

        private @Nullable Source source() {
            synchronized (Pollers.this) {
                return watchers.isEmpty() ? null : watchers.iterator().next().source;
            }
        }

        private void poll() {
            Source source = source();
            if (source == null) {
                return;
            }
            long readAt = System.nanoTime();
            CompletableFuture<Optional<Revision>> read;
            try {
                read = source.read();
            } catch (RuntimeException | OutOfMemoryError failure) {
                read = CompletableFuture.failedFuture(failure);
            }
            pending = read;
            if (source() == null) {
                read.cancel(true); // the last watcher left during the read
                return;
            }
            var unused = read.whenComplete((revision, failure) -> {
                if (failure == null) {
                    failures.set(0);
                    revision.ifPresent(found -> publish(found, readAt));
                    schedule();
                } else if (source() != null) {
                    failed(ServerErrors.problemOf(failure));
                }
            });
        }

        private void failed(Problem problem) {
            if (!ENDING_STATUSES.contains(problem.status())) {
                failures.incrementAndGet();
                schedule();
                return;
            }
            synchronized (Pollers.this) {
                pollers.remove(key, this);
            }
            synchronized (this) {
                ended = true;
                topic.close(problem.code(), problem.getMessage());
            }
        }
    }
}
