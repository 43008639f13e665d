package dev.pjs.transport.netty.server;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.ProvisionException;
import com.google.inject.util.Modules;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.NettyTransport;
import dev.pjs.transport.netty.Routes;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The reference server, running.
 *
 * <pre>{@code
 * try (PjsServer server = PjsServer.start(Settings.DEFAULTS.with(Setting.DIRECTORY, "data"))) {
 *     server.events().subscribe(StreamCompleted.class, System.out::println);
 *     ...
 * }
 * }</pre>
 */
public final class PjsServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PjsServer.class);
    private static final int MAX_QUEUED_TASKS = 16_384;
    private static final Duration SESSION_EXPIRY_INTERVAL = Duration.ofSeconds(1);
    private static final Duration EVENT_DRAIN_TIMEOUT = Duration.ofSeconds(3);

    private final Injector injector;
    private final ExecutorService workers;
    private final ScheduledExecutorService scheduler;
    private final URI uri;

    private PjsServer(Injector injector, ExecutorService workers, URI uri) {
        this.injector = injector;
        this.workers = workers;
        this.uri = uri;
        // One thread per periodic task, so that a slow session store cannot delay the sampling of memory and CPU.
        this.scheduler = Executors.newScheduledThreadPool(2, new DefaultThreadFactory("pjs-chores", true));
        repeat(
                "end the expired sessions",
                SESSION_EXPIRY_INTERVAL,
                injector.getInstance(SessionService.class)::endExpired);
        repeat("read memory and CPU", ResourceGuard.INTERVAL, injector.getInstance(ResourceGuard.class)::sample);
    }

    /**
     * Starts a server.
     *
     * @param overrides Guice modules whose bindings replace the usual ones, such as that of {@code DocumentStore}
     * @throws IllegalArgumentException if a setting cannot be used; the message names it
     * @throws IOException if the port cannot be bound
     */
    public static PjsServer start(Settings settings, Module... overrides) throws IOException {
        int threads = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
        ExecutorService workers = new ThreadPoolExecutor(
                threads,
                threads,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MAX_QUEUED_TASKS),
                new DefaultThreadFactory("pjs-work", true));
        Injector injector = Guice.createInjector(
                Modules.override(new ServerModule(settings, workers)).with(overrides));
        try {
            SessionStore sessions = injector.getInstance(SessionStore.class);
            ServerMetrics metrics = injector.getInstance(ServerMetrics.class);
            try {
                return new PjsServer(
                        injector,
                        workers,
                        injector.getInstance(NettyTransport.class).start());
            } catch (IOException | RuntimeException failure) {
                sessions.close();
                metrics.close();
                throw failure;
            }
        } catch (ProvisionException failure) {
            throw failure.getCause() instanceof IllegalArgumentException badSetting ? badSetting : failure;
        }
    }

    /** As {@link #start(Settings, Module...)}, with routes of your own. */
    public static PjsServer start(Settings settings, Routes routes, Module... overrides) throws IOException {
        return start(
                settings,
                Modules.combine(overrides),
                binder -> binder.bind(Routes.class).toInstance(routes));
    }

    /** Where it listens, such as {@code http://127.0.0.1:3000}. */
    public URI uri() {
        return uri;
    }

    /** Its events, to subscribe to. */
    public EventBus events() {
        return injector.getInstance(EventBus.class);
    }

    /** Shuts down gracefully: running responses get {@code shutdown_grace} to finish, and subscribers their last events. */
    @Override
    public void close() {
        injector.getInstance(NettyTransport.class).close();
        scheduler.shutdownNow();
        workers.shutdownNow();
        injector.getInstance(SessionStore.class).close();
        injector.getInstance(ServerMetrics.class).close();
        try {
            if (!events().drain(EVENT_DRAIN_TIMEOUT)) {
                LOG.warn("A subscriber did not take its last events in time");
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Schedules a periodic task. Failures are caught, because an executor never reruns a task that has thrown. */
    private void repeat(String what, Duration interval, Runnable task) {
        Runnable caught = () -> {
            try {
                task.run();
            } catch (RuntimeException | OutOfMemoryError failure) {
                LOG.warn("Could not {}; trying again in {} ms", what, interval.toMillis(), failure);
            }
        };
        Future<?> unused = scheduler.scheduleWithFixedDelay(
                caught, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }
}
