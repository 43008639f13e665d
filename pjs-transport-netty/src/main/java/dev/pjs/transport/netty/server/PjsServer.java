package dev.pjs.transport.netty.server;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.ProvisionException;
import com.google.inject.spi.Message;
import com.google.inject.util.Modules;
import dev.pjs.application.monitoring.Health;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.TopicService;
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
        this.scheduler = Executors.newScheduledThreadPool(3, new DefaultThreadFactory("pjs-chores", true));
        repeat(
                "end the expired sessions",
                SESSION_EXPIRY_INTERVAL,
                injector.getInstance(SessionService.class)::endExpired);
        repeat(
                "compare the topics with their store",
                injector.getInstance(Settings.class).get(Setting.WATCH_POLL_INTERVAL),
                injector.getInstance(TopicService.class)::checkForChanges);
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
        ExecutorService workers = newWorkers();
        Injector injector = Guice.createInjector(
                Modules.override(new ServerModule(settings, workers)).with(overrides));
        NettyTransport transport = transportOf(injector);
        try {
            URI uri = transport.start();
            LOG.info("Started PJS {}: address={} {}", Health.VERSION, uri, summary(settings));
            return new PjsServer(injector, workers, uri);
        } catch (IOException | RuntimeException failure) {
            closeAdapters(injector);
            throw failure;
        }
    }

    /** Does all that a start does, except to bind the port. Throws {@link IllegalArgumentException} for a bad setting. */
    static void check(Settings settings) {
        ExecutorService workers = newWorkers();
        Injector injector = Guice.createInjector(new ServerModule(settings, workers));
        try (NettyTransport transport = transportOf(injector)) {
            try {
                transport.check();
            } finally {
                closeAdapters(injector);
            }
        } finally {
            workers.shutdownNow();
        }
    }

    /** What an operator checks first. It has no secret, so it leaves out the URLs of Redis and the webhook. */
    private static String summary(Settings settings) {
        String directory = settings.get(Setting.DIRECTORY);
        String upstream = settings.get(Setting.UPSTREAM_URL);
        String withoutKeys = settings.get(Setting.ALLOW_PUBLISH) ? "open" : "off";
        return "keys=" + (settings.get(Setting.API_KEYS).isEmpty() ? "off" : "on")
                + " store=" + (settings.get(Setting.REDIS_URL).isEmpty() ? "memory" : "redis")
                + " upstream=" + (upstream.isEmpty() ? "none" : upstream)
                + " webhook=" + (settings.get(Setting.WEBHOOK_URL).isEmpty() ? "off" : "on")
                + " publish=" + (settings.get(Setting.PUBLISH_KEYS).isEmpty() ? withoutKeys : "keys")
                + " directory=" + (directory.isEmpty() ? "none" : directory);
    }

    private static ExecutorService newWorkers() {
        int threads = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
        return new ThreadPoolExecutor(
                threads,
                threads,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MAX_QUEUED_TASKS),
                new DefaultThreadFactory("pjs-work", true));
    }

    /** Creates the adapters and the transport. The two adapters that hold threads come first, to be closed on failure. */
    private static NettyTransport transportOf(Injector injector) {
        try {
            injector.getInstance(SessionStore.class);
            injector.getInstance(ServerMetrics.class);
            try {
                return injector.getInstance(NettyTransport.class);
            } catch (RuntimeException failure) {
                closeAdapters(injector);
                throw failure;
            }
        } catch (ProvisionException failure) {
            // Guice's own cause is null if several things failed.
            throw failure.getErrorMessages().stream()
                    .map(Message::getCause)
                    .filter(IllegalArgumentException.class::isInstance)
                    .map(RuntimeException.class::cast)
                    .findFirst()
                    .orElse(failure);
        }
    }

    private static void closeAdapters(Injector injector) {
        injector.getInstance(SessionStore.class).close();
        injector.getInstance(ServerMetrics.class).close();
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

    /**
     * Takes the keys of these settings, and reads their TLS certificate and key, without closing a connection. Their other
     * values are ignored.
     *
     * @throws IllegalArgumentException if the keys or the certificate cannot be used; the old ones then stay in use
     */
    public void reload(Settings settings) {
        injector.getInstance(NettyTransport.class).reload(settings);
    }

    ServerMetrics metrics() {
        return injector.getInstance(ServerMetrics.class);
    }

    /**
     * Shuts down gracefully: readiness fails for {@code shutdown_delay}, running responses get {@code shutdown_grace} to
     * finish, and subscribers their last events.
     */
    @Override
    public void close() {
        Settings settings = injector.getInstance(Settings.class);
        LOG.info(
                "Stopping: the port closes in {} ms, and running responses then get {} ms",
                settings.get(Setting.SHUTDOWN_DELAY).toMillis(),
                settings.get(Setting.SHUTDOWN_GRACE).toMillis());
        injector.getInstance(NettyTransport.class).close();
        scheduler.shutdownNow();
        workers.shutdownNow();
        closeAdapters(injector);
        try {
            if (!events().drain(EVENT_DRAIN_TIMEOUT)) {
                LOG.warn("A subscriber did not take its last events in time");
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        LOG.info("Stopped");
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
