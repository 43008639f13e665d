package dev.pjs.transport.netty;

import dev.pjs.application.answer.Answers;
import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.document.DocumentService;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.TopicService;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.application.upload.UploadService;
import dev.pjs.application.watch.VersionService;
import dev.pjs.internal.Internal;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.access.AccessLog;
import dev.pjs.transport.netty.access.ApiKeys;
import dev.pjs.transport.netty.cache.ResponseCache;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.connection.ExchangeFactory;
import dev.pjs.transport.netty.connection.HttpListener;
import dev.pjs.transport.netty.connection.RequestDispatcher;
import dev.pjs.transport.netty.connection.ResponseWriterFactory;
import dev.pjs.transport.netty.connection.Tls;
import dev.pjs.transport.netty.endpoint.DocumentRoutes;
import dev.pjs.transport.netty.endpoint.FileCaching;
import dev.pjs.transport.netty.endpoint.OperationRoutes;
import dev.pjs.transport.netty.endpoint.RecordRoutes;
import dev.pjs.transport.netty.endpoint.SessionRoutes;
import dev.pjs.transport.netty.endpoint.StaticFileRoutes;
import dev.pjs.transport.netty.endpoint.TopicRoutes;
import dev.pjs.transport.netty.http.Router;
import dev.pjs.transport.netty.proxy.ReverseProxy;
import dev.pjs.transport.netty.upload.UploadBudget;
import dev.pjs.transport.netty.websocket.StreamOpener;
import dev.pjs.transport.netty.websocket.WebSocketUpgrader;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Wires the routes, access control, cache and proxy together, and binds the port. {@code PjsServer} creates and runs
 * it.
 */
@Singleton
@Internal
public final class NettyTransport implements AutoCloseable {
    private final Settings settings;
    private final DocumentService documents;
    private final TopicService topics;
    private final Answers answers;
    private final StreamingService streams;
    private final UploadService uploadService;
    private final ResourceGuard guard;
    private final ServerMetrics metrics;
    private final Executor workers;
    private final Router router;
    private final ApiKeys keys;
    private final Tls tls;
    private final AccessControl access;
    private final UploadBudget uploads;
    private final CompressorPool compressors;
    private final ResponseCache responseCache;
    private final @Nullable ReverseProxy proxy;
    private final AtomicBoolean stopping = new AtomicBoolean();
    private @Nullable HttpListener listener;

    @Inject
    NettyTransport(
            Settings settings,
            DocumentService documents,
            TopicService topics,
            DocumentCache cache,
            SessionService sessions,
            StreamingService streams,
            UploadService uploadService,
            VersionService versions,
            ResourceGuard guard,
            MountedRoutes mounted,
            RecordRoutes records,
            Answers answers,
            RateLimiter limiter,
            ServerMetrics metrics,
            Clock clock,
            Executor workers) {
        this.settings = settings;
        this.documents = documents;
        this.topics = topics;
        this.answers = answers;
        this.streams = streams;
        this.uploadService = uploadService;
        this.guard = guard;
        this.metrics = metrics;
        this.workers = workers;
        this.keys = new ApiKeys(settings, clock);
        this.tls = new Tls(settings);
        FileCaching caching = new FileCaching(settings);
        this.router = new Router(mounted.after(Stream.of(
                        caching.applyTo(new DocumentRoutes(documents, answers, uploadService, settings).routes()),
                        caching.applyTo(records.routes()),
                        new TopicRoutes(topics, settings).routes(),
                        new SessionRoutes(sessions, streams, uploadService, settings, clock).routes(),
                        new OperationRoutes(metrics, keys, guard, sessions, stopping::get).routes(),
                        new StaticFileRoutes(settings).routes())
                .flatMap(List::stream)
                .toList()));
        this.access = new AccessControl(keys, limiter, guard, settings, clock);
        this.compressors = new CompressorPool(settings, guard);
        this.uploads = new UploadBudget(settings, guard);
        this.responseCache = new ResponseCache(compressors, cache.sharedBudget());
        this.proxy = ReverseProxy.of(settings, access, guard, versions, metrics, workers);
    }

    /**
     * Binds the port, and returns the server's address.
     *
     * @throws IllegalArgumentException if the settings do not allow it
     */
    public synchronized URI start() throws IOException {
        if (listener != null) {
            throw new IllegalStateException("the transport has been started already");
        }
        listener = listen(router, documents);
        return listener.uri();
    }

    /** Throws the {@link IllegalArgumentException} that {@link #start} would, without binding the port. */
    public void check() {
        HttpListener.address(settings);
    }

    /**
     * Takes the keys and the TLS certificate of these settings. A bad certificate does not hold back the keys, nor the
     * reverse.
     *
     * @throws IllegalArgumentException if either cannot be used
     */
    public void reload(Settings changed) {
        try {
            keys.reload(changed);
        } finally {
            tls.reload(changed);
        }
    }

    /**
     * Fails the readiness check for {@code shutdown_delay}. Then stops accepting connections, gives responses in progress
     * {@code shutdown_grace} to finish, and closes the rest.
     */
    @Override
    public synchronized void close() {
        if (listener != null) {
            stopping.set(true);
            awaitShutdownDelay();
            answers.close();
            listener.close();
            listener = null;
        }
        responseCache.close();
    }

    private void awaitShutdownDelay() {
        try {
            Thread.sleep(settings.get(Setting.SHUTDOWN_DELAY).toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    Router router() {
        return router;
    }

    UploadBudget uploads() {
        return uploads;
    }

    /** Binds a port that serves these routes, and opens WebSocket subscriptions from this provider. */
    HttpListener listen(Router routes, StreamProvider provider) throws IOException {
        ExchangeFactory exchanges = new ExchangeFactory(
                new RequestDispatcher(settings, routes, access, proxy, workers),
                access,
                uploads,
                new ResponseWriterFactory(settings, compressors, responseCache, guard, metrics),
                new AccessLog(settings, metrics));
        StreamOpener opener = new StreamOpener(settings, access, provider, topics, streams, uploadService);
        return new HttpListener(
                settings,
                tls,
                metrics,
                exchanges,
                new WebSocketUpgrader(settings, opener, uploads, compressors, guard, metrics, workers));
    }
}
