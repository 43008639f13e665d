package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.redis.RedisConnector.OpenConnection;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connection to Redis, behind a circuit breaker. The first command that gets no reply closes the connection, which
 * fails all pending commands. From then on calls fail at once, until a background thread has reconnected.
 */
@Singleton
final class RedisConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RedisConnection.class);
    private static final Duration HEALTH_CHECK_INTERVAL = Duration.ofMillis(250);

    private final RedisAddress address;
    private final RedisKeys keys;
    private final RedisConnector connector;
    private final ChangeSubscriber changes;
    private final RedisMetrics metrics;
    private final ScheduledExecutorService scheduler =
            Executors.newSingleThreadScheduledExecutor(RedisConnection::daemon);
    private final AtomicReference<@Nullable OpenConnection> current = new AtomicReference<>();

    /** The cause that was logged last, so that the same warning is not repeated. */
    private final AtomicReference<String> lastWarning = new AtomicReference<>("");

    private volatile BooleanSupplier reclaimer = () -> false;

    /** Waits for the first connection attempt, so that a node with a healthy Redis never starts by answering 503. */
    @Inject
    RedisConnection(Settings settings, RedisKeys keys, ChangeSubscriber changes, Optional<MeterRegistry> meters) {
        this.address = RedisAddress.of(settings);
        this.keys = keys;
        this.connector = new RedisConnector(address, settings);
        this.changes = changes;
        this.metrics = new RedisMetrics(meters.orElseGet(SimpleMeterRegistry::new), this::isAvailable);
        CompletableFuture.runAsync(this::checkHealth, scheduler).join();
        repeat(this::checkHealth, HEALTH_CHECK_INTERVAL);
    }

    /** Runs commands. Any failure becomes a {@link Problem} of status 503, and its cause goes only to the log. */
    <T> T call(Function<RedisClusterCommands<String, byte[]>, T> commands) {
        long startedAt = System.nanoTime();
        try {
            T result = execute(commands);
            metrics.callEnded(startedAt, true);
            return result;
        } catch (Problem failure) {
            metrics.callEnded(startedAt, false);
            throw failure;
        }
    }

    private <T> T execute(Function<RedisClusterCommands<String, byte[]>, T> commands) {
        OpenConnection active = current.get();
        if (active == null) {
            throw unavailable();
        }
        try {
            return applyMakingRoom(commands, active);
        } catch (RedisCommandExecutionException rejected) {
            warnOnce("refused a command", rejected);
            throw Problem.unavailable("the session store refused the request; the server's log says why");
        } catch (Problem whileMakingRoom) {
            throw whileMakingRoom;
        } catch (RedisCommandInterruptedException shuttingDown) {
            throw unavailable();
        } catch (RuntimeException failure) {
            disconnect(active, failure);
            throw unavailable();
        }
    }

    private <T> T applyMakingRoom(Function<RedisClusterCommands<String, byte[]>, T> commands, OpenConnection active) {
        while (true) {
            try {
                return commands.apply(active.commands());
            } catch (RedisCommandExecutionException rejected) {
                if (!isOutOfMemory(rejected) || !reclaimer.getAsBoolean()) {
                    throw rejected;
                }
            }
        }
    }

    /**
     * Sets what frees memory when Redis refuses a command because it is at its {@code maxmemory}. The command is repeated
     * for as long as this returns true, which says that it has freed something.
     */
    void onOutOfMemory(BooleanSupplier reclaim) {
        reclaimer = reclaim;
    }

    boolean isAvailable() {
        return current.get() != null;
    }

    /** Runs a task periodically on the health check's thread. A failure is logged and does not cancel later runs. */
    void repeat(Runnable task, Duration pause) {
        Runnable caught = () -> {
            try {
                task.run();
            } catch (RuntimeException | OutOfMemoryError failure) {
                LOG.warn("A background task for Redis at {} failed: {}", address, address.explain(failure));
            }
        };
        Future<?> unused =
                scheduler.scheduleWithFixedDelay(caught, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public synchronized void close() {
        if (scheduler.isShutdown()) {
            return;
        }
        scheduler.shutdownNow();
        try {
            boolean unused = scheduler.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        OpenConnection active = current.getAndSet(null);
        if (active != null) {
            active.connection().close();
        }
        changes.unsubscribe();
        connector.close();
    }

    private void checkHealth() {
        OpenConnection known = current.get();
        OpenConnection active = known;
        try {
            active = known != null ? known : connector.open();
            active.ping().run();
            // A write that changes nothing: a replica, or a cluster that is down, answers a ping but refuses this.
            active.commands().del(keys.probe());
            boolean mayHaveMissed = changes.ensureSubscribed(connector);
            if (known == null) {
                current.set(active);
                lastWarning.set("");
                LOG.info("Sessions are in {} at {}", connector.isCluster() ? "Redis Cluster" : "Redis", address);
            }
            if (known == null || mayHaveMissed) {
                changes.notifyAllWatchers();
            }
        } catch (RuntimeException failure) {
            if (known != null) {
                disconnect(known, failure);
            } else {
                discard(active, failure);
            }
        }
    }

    private void disconnect(OpenConnection active, RuntimeException failure) {
        if (current.compareAndSet(active, null)) {
            discard(active, failure);
            // No change messages will arrive now. Notified watchers find Redis unavailable, and keep retrying by
            // themselves.
            changes.notifyAllWatchers();
        }
    }

    private void discard(@Nullable OpenConnection active, RuntimeException failure) {
        if (active != null) {
            Future<?> unused = active.connection().closeAsync();
        }
        warnOnce("cannot be used, and session and topic routes answer 503 meanwhile", failure);
    }

    private void warnOnce(String description, RuntimeException failure) {
        String cause = address.explain(failure);
        if (!scheduler.isShutdown() && !cause.equals(lastWarning.getAndSet(cause))) {
            LOG.warn("Redis at {} {}: {}", address, description, cause);
        }
    }

    private static boolean isOutOfMemory(RedisCommandExecutionException rejected) {
        return String.valueOf(rejected.getMessage()).contains("OOM command not allowed");
    }

    private static Problem unavailable() {
        return Problem.unavailable("the session store is out of reach");
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "pjs-redis");
        thread.setDaemon(true);
        return thread;
    }
}
