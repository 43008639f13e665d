package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.topic.TopicStore.Listing;
import dev.pjs.application.topic.TopicStore.Stored;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * This node's copies of the topics that its clients read. When a topic changes, a copy that has watchers follows it,
 * and any other is dropped. A copy that cannot follow ends its watches, so that no watcher is stale without knowing.
 */
final class TopicReplicas {
    /** A topic as the store had it a moment ago. {@code feed} adds a watcher. */
    record Current(Snapshot snapshot, StreamOptions defaults, Supplier<VersionFeed> feed) {}

    private final TopicStore store;
    private final VersionService versions;
    private final Executor workers;
    private final Map<TopicName, Replica> replicas = new ConcurrentHashMap<>();

    TopicReplicas(TopicStore store, VersionService versions, Executor workers) {
        this.store = store;
        this.versions = versions;
        this.workers = workers;
    }

    static Problem notFound(TopicName name) {
        return new Problem(404, "not_found", "there is no topic '" + name + "'");
    }

    /** Brings the copy up to date, or makes one. Throws a {@link Problem} if the topic cannot be had. */
    Current read(TopicName name) {
        Optional<Current> current = Optional.empty();
        while (current.isEmpty()) {
            current = replicas.computeIfAbsent(name, Replica::new).read();
        }
        return current.get();
    }

    /** Says that a topic has changed, probably to this content. May block. */
    void refresh(TopicName name, @Nullable Document likely) {
        Replica replica = replicas.get(name);
        if (replica != null) {
            replica.refresh(likely);
        }
    }

    /** As {@link #refresh}, on a worker. */
    void refreshLater(TopicName name) {
        Replica replica = replicas.get(name);
        if (replica != null) {
            replica.refreshLater();
        }
    }

    /** Refreshes each copy whose version is not the store's, or all if the store does not say. */
    void compareWithStore() {
        if (replicas.isEmpty()) {
            return;
        }
        Map<TopicName, String> stored = storedVersions();
        replicas.forEach((name, replica) -> {
            if (replica.topic
                    .document()
                    .map(Document::version)
                    .filter(held -> held.equals(stored.get(name)))
                    .isEmpty()) {
                replica.refreshLater();
            }
        });
    }

    private Map<TopicName, String> storedVersions() {
        try {
            return store.list().stream().collect(Collectors.toMap(Listing::name, Listing::version));
        } catch (Problem outOfReach) {
            return Map.of();
        }
    }

    /** Its lock is held while it reads the store, so it never goes back to an older version. */
    private final class Replica {
        private final TopicName name;
        private final Topic topic = new Topic(0, workers);
        private final AtomicInteger watchers = new AtomicInteger();
        private final AtomicBoolean refreshQueued = new AtomicBoolean();
        private boolean dropped;

        Replica(TopicName name) {
            this.name = name;
        }

        /** Empty if this copy has been dropped. */
        synchronized Optional<Current> read() {
            if (dropped) {
                return Optional.empty();
            }
            StreamOptions defaults = fetch(null).defaults();
            return Optional.of(new Current(versions.snapshot(name.resource(), topic), defaults, this::watch));
        }

        synchronized void refresh(@Nullable Document likely) {
            refreshQueued.set(false);
            if (dropped) {
                return;
            } else if (watchers.get() == 0) {
                drop();
                return;
            }
            try {
                fetch(likely);
            } catch (Problem toldToWatchers) {
                // The watches have ended with it, and nobody else is waiting.
            }
        }

        void refreshLater() {
            try {
                if (refreshQueued.compareAndSet(false, true)) {
                    workers.execute(() -> refresh(null));
                }
            } catch (RejectedExecutionException busy) {
                refreshQueued.set(false); // the next comparison with the store tries again
            }
        }

        private Stored fetch(@Nullable Document likely) {
            Optional<Stored> found;
            try {
                found = store.get(
                        name, likely != null ? likely : topic.document().orElse(null));
            } catch (RuntimeException | OutOfMemoryError failure) {
                Problem problem = Problem.of(failure);
                drop();
                topic.close(problem.code(), problem.getMessage());
                throw problem;
            }
            if (found.isEmpty()) {
                drop();
                topic.close("topic_ended", "the topic '" + name + "' is no longer there");
                throw notFound(name);
            }
            topic.publishRevision(Revision.of(Draft.of(found.get().document())));
            return found.get();
        }

        private void drop() {
            dropped = true;
            replicas.remove(name, this);
        }

        /** Adds a watcher to this copy, or to its successor if it has been dropped since it was read. */
        private VersionFeed watch() {
            synchronized (this) {
                if (!dropped) {
                    watchers.incrementAndGet();
                    return new Watcher();
                }
            }
            return TopicReplicas.this.read(name).feed().get();
        }

        private final class Watcher implements VersionFeed {
            @Override
            public Topic topic() {
                return topic;
            }

            @Override
            public void close() {
                watchers.decrementAndGet();
            }
        }
    }
}
