package dev.pjs.transport.netty;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.document.DocumentService;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Settings;
import dev.pjs.internal.Internal;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the routes, on Netty. It is made by injection; {@code PjsServer} does that and runs it. */
@Singleton
@Internal
public final class NettyTransport implements AutoCloseable {
    final Services services;
    private @Nullable Listener listener;

    @Inject
    NettyTransport(
            Settings settings,
            DocumentService documents,
            DocumentCache cache,
            SessionService sessions,
            StreamingService streams,
            ResourceGuard guard,
            MountedRoutes mounted,
            RecordRoutes records,
            DraftAnswers drafts,
            RateLimiter limiter,
            ServerMetrics metrics,
            Clock clock,
            Executor workers) {
        ApiKeys keys = new ApiKeys(settings, clock);
        Router router = new Router(mounted.after(Stream.of(
                        new DocumentRoutes(documents, drafts, guard, settings).routes(),
                        records.routes(),
                        new SessionRoutes(sessions, streams, documents, settings, clock).routes(),
                        new OperationRoutes(metrics, keys, guard, sessions).routes(),
                        new PageRoutes(settings).routes())
                .flatMap(List::stream)
                .toList()));
        Gate gate = new Gate(keys, limiter, guard, settings, clock);
        Compressors compressors = new Compressors(settings, guard);
        services = new Services(
                settings,
                router,
                gate,
                guard,
                new UploadBudget(settings, guard),
                compressors,
                new Recordings(compressors, cache.loan()),
                Proxy.of(settings, workers),
                documents,
                streams,
                metrics,
                workers);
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
        listener = new Listener(services);
        return listener.uri();
    }

    /** Takes no more connections, gives running answers {@code shutdown_grace} to finish, and closes the rest. */
    @Override
    public synchronized void close() {
        if (listener != null) {
            listener.close();
            listener = null;
        }
        services.recordings().close();
    }
}
