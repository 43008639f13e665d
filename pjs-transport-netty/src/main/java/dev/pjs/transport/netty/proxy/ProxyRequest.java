package dev.pjs.transport.netty.proxy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.websocket.WebSocketUpgrader;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A client's request on its way to the upstream. Takes out what is meant for this server: key, ticket and stream
 * options.
 */
public final class ProxyRequest {
    private final HttpRequest request;
    private final Channel channel;
    private final Settings settings;
    private final AccessControl access;
    private final ProxyQuery ticket;
    private @Nullable ConversionRequest conversionRequest;
    private String keyName = "";

    ProxyRequest(HttpRequest request, RequestTarget target, Channel channel, Settings settings, AccessControl access) {
        boolean keys = !settings.get(Setting.API_KEYS).isEmpty();
        this.request = request;
        this.channel = channel;
        this.settings = settings;
        this.access = access;
        this.ticket = new ProxyQuery(target, keys ? ProxyQuery.TICKET : Map.of());
    }

    public Channel channel() {
        return channel;
    }

    public AccessControl.Client identify(String peer) {
        return access.identify(request, ticket.pjsParameters(), peer);
    }

    /** Applies access control and parses the stream options. Returns a response if the upstream need not be called. */
    public Optional<Response> check(AccessControl.Client client) {
        keyName = client.key() == null ? "" : client.key().name();
        Optional<Response> check = access.checkProxied(request, client);
        conversionRequest = check.isPresent() ? null : ConversionRequest.of(ticket.upstreamTarget(), request, settings);
        return conversionRequest != null && conversionRequest.options.resumesFromEnd()
                ? Optional.of(Response.empty(204))
                : check;
    }

    @Nullable
    ConversionRequest conversionRequest() {
        return conversionRequest;
    }

    Caller caller(ForwardedRequest forwarded) {
        return new Caller(request, forwarded.head().uri(), keyName, forwarded.hasBody());
    }

    public ForwardedRequest forward(Upstream upstream, String peer, String id) {
        ForwardedRequest forwarded = ForwardedRequest.of(
                request,
                conversionRequest == null
                        ? ProxyQuery.ofPrefixed(ticket.upstreamTarget()).upstreamTarget()
                        : conversionRequest.target,
                upstream);
        HttpHeaders headers = forwarded.head().headers();
        if (settings.get(Setting.UPSTREAM_PRESERVE_HOST)
                && !request.headers().get("Host", "").isEmpty()) {
            headers.set("Host", request.headers().get("Host"));
        }
        access.removeKey(headers);
        headers.set("X-Request-Id", headers.get("X-Request-Id", id));
        String version = channel instanceof Http2StreamChannel
                ? "2"
                : "1." + request.protocolVersion().minorVersion();
        forwarded.addForwardingHeaders(peer, version, request.headers().get("Host", ""), settings);
        if (conversionRequest != null) {
            conversionRequest.rewriteRequest(forwarded.head());
        } else if (WebSocketUpgrader.checkHandshake(request, channel).isEmpty() && !forwarded.hasBody()) {
            forwarded.upgrade();
        }
        return forwarded;
    }
}
