package dev.pjs.transport.netty;

import dev.pjs.application.settings.Setting;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request for the upstream, with what is meant for this server taken out of it: a key, a ticket, and stream options. */
final class ProxyEntry {
    private final HttpRequest request;
    private final Channel channel;
    private final Services services;
    private final ProxiedQuery ticket;
    private @Nullable FramesWanted wanted;

    ProxyEntry(HttpRequest request, Target target, Channel channel, Services services) {
        boolean keys = !services.settings().get(Setting.API_KEYS).isEmpty();
        this.request = request;
        this.channel = channel;
        this.services = services;
        this.ticket = new ProxiedQuery(target, keys ? ProxiedQuery.TICKET : Map.of(), List.of());
    }

    Gate.Client identify(String peer) {
        return services.gate().identify(request, ticket.ours(), peer);
    }

    /** Lets the request in and reads its options, or else gives the answer that it gets without the upstream. */
    Optional<Response> stop(Gate.Client client) {
        Optional<Response> stop = services.gate().stopProxied(request, client);
        wanted = stop.isPresent() ? null : FramesWanted.of(ticket.theirs(), request.headers(), services.settings());
        return wanted != null && wanted.options.resumesFromEnd() ? Optional.of(Response.empty(204)) : stop;
    }

    @Nullable
    FramesWanted wanted() {
        return wanted;
    }

    Forwarded forward(Upstream upstream, String peer, String id) {
        Forwarded forwarded = Forwarded.of(request, wanted == null ? ticket.theirs() : wanted.target, upstream);
        HttpHeaders headers = forwarded.head().headers();
        services.gate().removeKey(headers);
        headers.set("X-Request-Id", headers.get("X-Request-Id", id));
        String version = channel instanceof Http2StreamChannel
                ? "2"
                : "1." + request.protocolVersion().minorVersion();
        forwarded.introduce(peer, version, request.headers().get("Host", ""), services.settings());
        if (wanted != null) {
            wanted.ask(forwarded.head());
        } else if (WebSocketHandler.isHandshake(request, channel) && !forwarded.hasBody()) {
            forwarded.upgrade();
        }
        return forwarded;
    }
}
