package dev.pjs.transport.netty;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.document.DocumentService;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.application.upload.UploadService;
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
import dev.pjs.transport.netty.endpoint.DocumentRoutes;
import dev.pjs.transport.netty.endpoint.DraftResponder;
import dev.pjs.transport.netty.endpoint.OperationRoutes;
import dev.pjs.transport.netty.endpoint.RecordRoutes;
import dev.pjs.transport.netty.endpoint.SessionRoutes;
import dev.pjs.transport.netty.endpoint.StaticFileRoutes;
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
    private final StreamingService streams;
    private final UploadService uploadService;
    private final ResourceGuard guard;
    private final ServerMetrics metrics;
    private final Executor workers;
    private final Router router;
    private final AccessControl access;
    private final UploadBudget uploads;
    private final CompressorPool compressors;
    private final ResponseCache responseCache;
    private final @Nullable ReverseProxy proxy;
    private @Nullable HttpListener listener;

    @Inject
    NettyTransport(
            Settings settings,
            DocumentService documents,
            DocumentCache cache,
            SessionService sessions,
            StreamingService streams,
            UploadService uploadService,
            ResourceGuard guard,
            MountedRoutes mounted,
            RecordRoutes records,
            DraftResponder drafts,
            RateLimiter limiter,
            ServerMetrics metrics,
            Clock clock,
            Executor workers) {
        this.settings = settings;
        this.documents = documents;
        this.streams = streams;
        this.uploadService = uploadService;
        this.guard = guard;
        this.metrics = metrics;
        this.workers = workers;
        ApiKeys keys = new ApiKeys(settings, clock);
        this.router = new Router(mounted.after(Stream.of(
                        new DocumentRoutes(documents, drafts, uploadService, settings).routes(),
                        records.routes(),
                        new SessionRoutes(sessions, streams, uploadService, settings, clock).routes(),
                        new OperationRoutes(metrics, keys, guard, sessions).routes(),
                        new StaticFileRoutes(settings).routes())
                .flatMap(List::stream)
                .toList()));
        this.access = new AccessControl(keys, limiter, guard, settings, clock);
        this.compressors = new CompressorPool(settings, guard);
        this.uploads = new UploadBudget(settings, guard);
        this.responseCache = new ResponseCache(compressors, cache.sharedBudget());
        this.proxy = ReverseProxy.of(settings, access, guard, metrics, workers);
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

    /**
     * Stops accepting connections, gives responses in progress {@code shutdown_grace} to finish, and closes the rest.
     */
    @Override
    public synchronized void close() {
        if (listener != null) {
            listener.close();
            listener = null;
        }
        responseCache.close();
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
        StreamOpener opener = new StreamOpener(access, provider, streams, uploadService);
        return new HttpListener(
                settings,
                metrics,
                exchanges,
                new WebSocketUpgrader(settings, opener, uploads, guard, metrics, workers));
    }
}
