package dev.pjs.transport.netty.proxy;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.document.Limits;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.channel.ResponseFailure;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Router;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The reverse proxy in front of {@code upstream.url}. It holds what all proxied requests share, and caches no response. */
public final class ReverseProxy {
    private static final Logger LOG = LoggerFactory.getLogger(ReverseProxy.class);

    private final Settings settings;
    private final AccessControl access;
    private final ResourceGuard guard;
    private final ServerMetrics metrics;
    private final Executor workers;
    private final Upstream upstream;
    private final UpstreamPool pool;

    /** What is free of {@code upstream.memory}. */
    private final Semaphore kibibytes;

    private ReverseProxy(
            Settings settings, AccessControl access, ResourceGuard guard, ServerMetrics metrics, Executor workers) {
        this.metrics = metrics;
        this.settings = settings;
        this.access = access;
        this.guard = guard;
        this.workers = workers;
        this.upstream = Upstream.of(settings.get(Setting.UPSTREAM_URL));
        this.pool = new UpstreamPool(new UpstreamConnector(upstream, settings, workers), settings);
        this.kibibytes = new Semaphore((int) Math.min(Integer.MAX_VALUE, settings.get(Setting.UPSTREAM_MEMORY) >> 10));
        if (settings.get(Setting.UPSTREAM_PLAIN_OPTIONS)) {
            LOG.warn(
                    "The proxy takes names that may be the API's: the parameters {}; Accept: text/event-stream and"
                            + " application/x-ndjson; and /metrics. To take only pjs_ names, use 'pjs proxy URL', or set"
                            + " upstream.plain_options to false",
                    String.join(", ", ProxyQuery.plainOptions(settings)));
        }
    }

    /** Null if no upstream is configured. */
    public static @Nullable ReverseProxy of(
            Settings settings, AccessControl access, ResourceGuard guard, ServerMetrics metrics, Executor workers) {
        return settings.get(Setting.UPSTREAM_URL).isEmpty()
                ? null
                : new ReverseProxy(settings, access, guard, metrics, workers);
    }

    /** Whether a request goes to the upstream. All do, except those for this server's routes and a program's own. */
    public boolean handles(RequestTarget target, Router router) {
        String path = target.rawPath();
        boolean leftToUpstream = path.equals("/")
                || path.equals("/ws")
                || (!settings.get(Setting.UPSTREAM_PLAIN_OPTIONS)
                        && RequestTarget.unescape(path).equals("/metrics"));
        return leftToUpstream
                || (path.startsWith("/") && !path.startsWith("/pjs/") && !router.knows(RequestTarget.unescape(path)));
    }

    /** Separates what a request says to this server from what it says to the upstream. */
    public ProxyRequest parse(HttpRequest request, RequestTarget target, Channel channel) {
        return new ProxyRequest(request, target, channel, settings, access);
    }

    /** Prepares the exchange with the upstream, for the caller to start. Throws a {@link Problem} if it is refused. */
    public ProxyExchange forward(ProxyRequest request, Downstream downstream, String peer, String requestId) {
        UpstreamMonitor monitor =
                new UpstreamMonitor(metrics, cause -> ResponseFailure.record(request.channel(), cause));
        try {
            ForwardedRequest forwarded = request.forward(upstream, peer, requestId);
            return new ProxyExchange(
                    downstream, request.channel(), this, pool, settings, monitor, forwarded, request.frameRequest());
        } catch (Problem refused) {
            if (refused.status() >= 502) {
                monitor.failed(refused, null);
            }
            throw refused;
        }
    }

    Upstream upstream() {
        return upstream;
    }

    FrameConversion newConversion(
            ProxyFrameRequest frameRequest,
            HttpHeaders headers,
            ByteSource body,
            Executor loop,
            Consumer<Response> onResponse) {
        Limits limits = settings.limits();
        UpstreamDocument document = new UpstreamDocument(body, kibibytes, limits.maxDocumentBytes());
        return new FrameConversion(frameRequest, headers, document, limits, guard, workers, loop, onResponse);
    }
}
