package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.redis.Connector.Link;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connection to Redis, behind a circuit breaker. The first command that gets no answer closes it, which fails all
 * that wait on it. From then on calls fail at once, until a thread of its own has connected again.
 */
@Singleton
final class Redis implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Redis.class);
    private static final Duration CHECK_EVERY = Duration.ofMillis(250);

    private final Address address;
    private final Keys keys;
    private final Connector connector;
    private final Changes changes;
    private final ScheduledExecutorService keeper = Executors.newSingleThreadScheduledExecutor(Redis::daemon);
    private final AtomicReference<@Nullable Link> current = new AtomicReference<>();

    /** What the log last said, so that it says nothing twice in a row. */
    private final AtomicReference<String> complaint = new AtomicReference<>("");

    /** Waits for the outcome of a first attempt, so that a node whose Redis is well never begins with a 503. */
    @Inject
    Redis(Settings settings, Keys keys, Changes changes) {
        this.address = Address.of(settings);
        this.keys = keys;
        this.connector = new Connector(address, settings);
        this.changes = changes;
        CompletableFuture.runAsync(this::check, keeper).join();
        repeat(this::check, CHECK_EVERY);
    }

    /** Runs commands. Whatever goes wrong is a {@link Problem} of status 503, whose cause only the log gives. */
    <T> T call(Function<RedisClusterCommands<String, byte[]>, T> commands) {
        Link link = current.get();
        if (link == null) {
            throw outOfReach();
        }
        try {
            return commands.apply(link.commands());
        } catch (RedisCommandExecutionException refusal) {
            complain("refused a command", refusal);
            throw Problem.unavailable("the session store refused the request; the server's log says why");
        } catch (RedisCommandInterruptedException shuttingDown) {
            throw outOfReach();
        } catch (RuntimeException failure) {
            giveUp(link, failure);
            throw outOfReach();
        }
    }

    boolean isAvailable() {
        return current.get() != null;
    }

    /** Runs a chore again and again on the thread that keeps the connection, even if it has failed. */
    void repeat(Runnable chore, Duration pause) {
        Runnable caught = () -> {
            try {
                chore.run();
            } catch (RuntimeException | OutOfMemoryError failure) {
                LOG.warn("A chore for Redis at {} failed: {}", address, address.explain(failure));
            }
        };
        Future<?> unused =
                keeper.scheduleWithFixedDelay(caught, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public synchronized void close() {
        if (keeper.isShutdown()) {
            return;
        }
        keeper.shutdownNow();
        try {
            boolean unused = keeper.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException impatient) {
            Thread.currentThread().interrupt();
        }
        Link link = current.getAndSet(null);
        if (link != null) {
            link.connection().close();
        }
        changes.stopListening();
        connector.close();
    }

    private void check() {
        Link known = current.get();
        Link link = known;
        try {
            link = known != null ? known : connector.open();
            link.ping().run();
            // A write that changes nothing: a replica, or a cluster that is down, answers a ping but refuses this.
            link.commands().del(keys.probe());
            boolean mayHaveMissed = changes.keepListening(connector);
            if (known == null) {
                current.set(link);
                complaint.set("");
                LOG.info("Sessions are in {} at {}", connector.isCluster() ? "Redis Cluster" : "Redis", address);
            }
            if (known == null || mayHaveMissed) {
                changes.wakeAll();
            }
        } catch (RuntimeException failure) {
            if (known != null) {
                giveUp(known, failure);
            } else {
                discard(link, failure);
            }
        }
    }

    private void giveUp(Link link, RuntimeException failure) {
        if (current.compareAndSet(link, null)) {
            discard(link, failure);
            // No message will come now, not even of a session's expiry. A watcher that finds that out keeps trying.
            changes.wakeAll();
        }
    }

    private void discard(@Nullable Link link, RuntimeException failure) {
        if (link != null) {
            Future<?> unused = link.connection().closeAsync();
        }
        complain("cannot be used, and session routes answer 503 meanwhile", failure);
    }

    private void complain(String what, RuntimeException failure) {
        String cause = address.explain(failure);
        if (!keeper.isShutdown() && !cause.equals(complaint.getAndSet(cause))) {
            LOG.warn("Redis at {} {}: {}", address, what, cause);
        }
    }

    private static Problem outOfReach() {
        return Problem.unavailable("the session store is out of reach");
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "pjs-redis");
        thread.setDaemon(true);
        return thread;
    }
}
