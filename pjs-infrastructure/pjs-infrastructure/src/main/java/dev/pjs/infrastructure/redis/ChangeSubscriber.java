package dev.pjs.infrastructure.redis;

import dev.pjs.application.session.Subscription;
import dev.pjs.session.SessionId;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Notifies this node's watchers when any node changes a session, through Redis pub/sub. A message holds only the
 * session's id, and the watchers then read its state. A lost message therefore only causes a delay: whenever one may
 * have been missed, all watchers are notified. Messages about topics share the channel.
 */
@Singleton
final class ChangeSubscriber {
    /**
     * A cluster can lose messages between its nodes without a subscriber noticing, so all watchers are notified this
     * often.
     */
    private static final Duration CLUSTER_RESYNC_INTERVAL = Duration.ofSeconds(30);

    private final RedisKeys keys;
    private final Map<String, Set<Runnable>> watchers = new ConcurrentHashMap<>();
    private volatile @Nullable StatefulRedisPubSubConnection<String, String> subscriber;
    private volatile Consumer<String> listener = message -> {};
    private volatile long lastResyncNanos;

    @Inject
    ChangeSubscriber(RedisKeys keys) {
        this.keys = keys;
    }

    Subscription watch(SessionId id, Runnable onChange) {
        watchers.compute(id.value(), (same, present) -> {
            Set<Runnable> all = present != null ? present : ConcurrentHashMap.newKeySet();
            all.add(onChange);
            return all;
        });
        return () -> watchers.computeIfPresent(
                id.value(), (same, all) -> all.remove(onChange) && all.isEmpty() ? null : all);
    }

    /** Sets who gets every message. It must not block, and is not told of messages that were missed. */
    void onMessage(Consumer<String> other) {
        listener = other;
    }

    /** Subscribes unless the subscription is alive, and says whether a message may have been missed. */
    boolean ensureSubscribed(RedisConnector connector) {
        if (isAlive()) {
            return connector.isCluster() && System.nanoTime() - lastResyncNanos > CLUSTER_RESYNC_INTERVAL.toNanos();
        }
        StatefulRedisPubSubConnection<String, String> fresh = connector.openPubSub();
        try {
            fresh.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String message) {
                    watchers.getOrDefault(message, Set.of()).forEach(Runnable::run);
                    listener.accept(message);
                }
            });
            fresh.sync().subscribe(keys.changes());
        } catch (RuntimeException failure) {
            Future<?> unused = fresh.closeAsync();
            throw failure;
        }
        subscriber = fresh;
        return true;
    }

    void unsubscribe() {
        StatefulRedisPubSubConnection<String, String> known = subscriber;
        subscriber = null;
        if (known != null) {
            known.close();
        }
    }

    void notifyAllWatchers() {
        lastResyncNanos = System.nanoTime();
        watchers.values().forEach(all -> all.forEach(Runnable::run));
    }

    private boolean isAlive() {
        StatefulRedisPubSubConnection<String, String> known = subscriber;
        if (known == null) {
            return false;
        }
        try {
            known.sync().ping();
            return true;
        } catch (RedisCommandInterruptedException closing) {
            throw closing;
        } catch (RuntimeException lost) {
            unsubscribe();
            return false;
        }
    }
}
