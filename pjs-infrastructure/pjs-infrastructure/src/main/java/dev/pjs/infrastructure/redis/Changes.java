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
import org.jspecify.annotations.Nullable;

/**
 * Tells this node's watchers of the changes that any node makes. A message only names a session, whose watchers then read
 * its state. So a lost message costs nothing but time: after any gap, all watchers are woken.
 */
@Singleton
final class Changes {
    /** The members of a cluster may lose messages among themselves, and no subscriber can tell. */
    private static final Duration CLUSTER_GAP_ASSUMED_EVERY = Duration.ofSeconds(30);

    private final Keys keys;
    private final Map<String, Set<Runnable>> watchers = new ConcurrentHashMap<>();
    private volatile @Nullable StatefulRedisPubSubConnection<String, String> subscriber;
    private volatile long allWokenAt;

    @Inject
    Changes(Keys keys) {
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

    /** Subscribes unless the subscription is alive, and says whether a message may have been missed. */
    boolean keepListening(Connector connector) {
        if (isAlive()) {
            return connector.isCluster() && System.nanoTime() - allWokenAt > CLUSTER_GAP_ASSUMED_EVERY.toNanos();
        }
        StatefulRedisPubSubConnection<String, String> fresh = connector.openForMessages();
        try {
            fresh.addListener(new RedisPubSubAdapter<>() {
                @Override
                public void message(String channel, String session) {
                    watchers.getOrDefault(session, Set.of()).forEach(Runnable::run);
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

    void stopListening() {
        StatefulRedisPubSubConnection<String, String> known = subscriber;
        subscriber = null;
        if (known != null) {
            known.close();
        }
    }

    void wakeAll() {
        allWokenAt = System.nanoTime();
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
            stopListening();
            return false;
        }
    }
}
