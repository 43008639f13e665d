package dev.pjs.transport.netty.proxy;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.watch.VersionService;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.channel.ResponseFailure;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.http.Router;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpRequest;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The reverse proxy in front of {@code upstream.url}. Every request reaches the upstream: none is answered from a cache. */
public final class ReverseProxy {
    private static final Logger LOG = LoggerFactory.getLogger(ReverseProxy.class);

    private final Settings settings;
    private final AccessControl access;
    private final ProxyServices services;

    private ReverseProxy(
            Settings settings,
            AccessControl access,
            ResourceGuard guard,
            VersionService versions,
            ServerMetrics metrics,
            Executor workers) {
        Upstream upstream = Upstream.of(settings.get(Setting.UPSTREAM_URL));
        UpstreamPool pool = new UpstreamPool(new UpstreamConnector(upstream, settings, workers), settings);
        this.settings = settings;
        this.access = access;
        this.services = new ProxyServices(
                settings, upstream, pool, new DocumentReader(settings, guard, workers), versions, metrics);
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
            Settings settings,
            AccessControl access,
            ResourceGuard guard,
            VersionService versions,
            ServerMetrics metrics,
            Executor workers) {
        return settings.get(Setting.UPSTREAM_URL).isEmpty()
                ? null
                : new ReverseProxy(settings, access, guard, versions, metrics, workers);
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
                new UpstreamMonitor(services.metrics(), cause -> ResponseFailure.record(request.channel(), cause));
        try {
            return new ProxyExchange(
                    downstream,
                    request,
                    request.forward(services.upstream(), peer, requestId),
                    services,
                    monitor,
                    requestId);
        } catch (Problem refused) {
            if (refused.status() >= 502) {
                monitor.failed(refused, null);
            }
            throw refused;
        }
    }
}
