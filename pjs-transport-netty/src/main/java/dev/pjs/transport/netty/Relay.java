package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One proxied request: its body to the upstream as fast as that takes it, and the answer back. Used on the event loop. */
final class Relay implements UpstreamCall.Listener {
    private final Exchange exchange;
    private final Channel channel;
    private final Services services;
    private final Proxy proxy;
    private final Forwarded request;
    private final @Nullable FramesWanted wanted;
    private final UpstreamCall call;
    private @Nullable Conversion conversion;
    private boolean bodyRead;
    private boolean paused;
    private boolean closed;

    /** Throws a {@link Problem} if there are too many. */
    Relay(
            Exchange exchange,
            Channel channel,
            Services services,
            Proxy proxy,
            Forwarded request,
            @Nullable FramesWanted wanted) {
        this.exchange = exchange;
        this.channel = channel;
        this.services = services;
        this.proxy = proxy;
        this.request = request;
        this.wanted = wanted;
        this.bodyRead = !request.hasBody();
        this.call = new UpstreamCall(request, proxy.pool(), services.settings(), channel.eventLoop(), this);
    }

    void start() {
        call.start();
        paceChanged();
    }

    /** Trailers are not passed on. */
    void receive(HttpContent piece) {
        if (!bodyRead) {
            bodyRead = piece instanceof LastHttpContent;
            call.send(
                    bodyRead
                            ? new DefaultLastHttpContent(piece.content().retain())
                            : new DefaultHttpContent(piece.content().retain()));
            paceChanged();
        }
    }

    /** Whether it is the upstream, and not the client, that holds the body up. */
    boolean isWaiting() {
        return paused;
    }

    void close() {
        closed = true;
        call.cancel();
        if (conversion != null) {
            conversion.close();
        }
    }

    @Override
    public void paceChanged() {
        boolean pause = !bodyRead && !call.wantsMore();
        if (pause != paused) {
            paused = pause;
            channel.config().setAutoRead(!pause);
        }
    }

    @Override
    public void failed(Problem problem) {
        exchange.refuse(Response.problem(problem));
    }

    @Override
    public void switched(HttpResponse head, Channel connection) {
        HttpHeaders headers =
                HopByHop.strip(head.headers()).set("Connection", "Upgrade").set("Upgrade", "websocket");
        channel.writeAndFlush(new DefaultHttpResponse(HttpVersion.HTTP_1_1, head.status(), headers));
        exchange.switched();
        Tunnel.join(channel, connection, services.settings().get(Setting.UPSTREAM_STREAM_TIMEOUT));
    }

    @Override
    public void answered(HttpResponse head, UpstreamBody body) {
        if (closed) {
            return;
        }
        int status = head.status().code();
        HttpHeaders headers = HopByHop.strip(head.headers());
        boolean json = FramesWanted.isJson(headers.get("Content-Type", ""));
        for (String name : List.of("Location", "Content-Location")) {
            if (headers.contains(name)) {
                headers.set(name, proxy.upstream().relocate(headers.get(name)));
            }
        }
        if (wanted != null) {
            vary(headers, "Accept", "Accept-Encoding", "Last-Event-ID");
        } else if (json || status == 304) {
            vary(headers, "Accept");
        }
        if (wanted != null && status == 200 && json) {
            conversion = new Conversion(wanted, headers, body, services, proxy, channel.eventLoop(), this::pass);
            conversion.start(request.head().method().equals(HttpMethod.HEAD), this::failed);
            return;
        } else if (wanted != null && status == 304) {
            wanted.describeNotModified(headers);
        }
        pass(new Response(status, headers, new Response.Pulled(body, false)));
    }

    private void pass(Response response) {
        call.allowPauses();
        exchange.passOn(response);
    }

    static void vary(HttpHeaders headers, String... names) {
        List<String> all = new ArrayList<>(HopByHop.items(headers, "Vary"));
        for (String name : names) {
            if (!all.contains("*") && all.stream().noneMatch(name::equalsIgnoreCase)) {
                all.add(name);
            }
        }
        headers.set("Vary", String.join(", ", all));
    }
}
