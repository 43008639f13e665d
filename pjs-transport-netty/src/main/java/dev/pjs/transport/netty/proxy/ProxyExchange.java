package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.HopByHopHeaders;
import dev.pjs.transport.netty.http.Response;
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
import org.jspecify.annotations.Nullable;

/**
 * One proxied request: sends its body to the upstream as fast as the upstream reads, and returns the response,
 * converted to frames if the client asked for them. Used on the event loop.
 */
public final class ProxyExchange implements UpstreamCall.Listener {
    private final Downstream downstream;
    private final Channel channel;
    private final Settings settings;
    private final ReverseProxy proxy;
    private final ForwardedRequest request;
    private final @Nullable ProxyFrameRequest frameRequest;
    private final UpstreamCall call;
    private @Nullable FrameConversion conversion;
    private boolean bodyRead;
    private boolean paused;
    private boolean closed;

    /** Throws a {@link Problem} if {@code upstream.max_requests} are already in progress. */
    ProxyExchange(
            Downstream downstream,
            Channel channel,
            ReverseProxy proxy,
            UpstreamPool pool,
            Settings settings,
            UpstreamMonitor monitor,
            ForwardedRequest request,
            @Nullable ProxyFrameRequest frameRequest) {
        this.downstream = downstream;
        this.channel = channel;
        this.settings = settings;
        this.proxy = proxy;
        this.request = request;
        this.frameRequest = frameRequest;
        this.bodyRead = !request.hasBody();
        this.call = new UpstreamCall(request, pool, settings, monitor, channel.eventLoop(), this);
    }

    public void start() {
        call.start();
        demandChanged();
    }

    /** Forwards a chunk of the request body. Trailers are dropped. */
    public void receive(HttpContent chunk) {
        if (!bodyRead) {
            bodyRead = chunk instanceof LastHttpContent;
            call.send(
                    bodyRead
                            ? new DefaultLastHttpContent(chunk.content().retain())
                            : new DefaultHttpContent(chunk.content().retain()));
            demandChanged();
        }
    }

    /** Whether reading the request body is paused because the upstream is not ready for more. */
    public boolean isWaiting() {
        return paused;
    }

    public void close() {
        closed = true;
        call.cancel();
        if (conversion != null) {
            conversion.close();
        }
    }

    @Override
    public void demandChanged() {
        boolean pause = !bodyRead && !call.wantsMore();
        if (pause != paused) {
            paused = pause;
            channel.config().setAutoRead(!pause);
        }
    }

    @Override
    public void onFailure(Problem problem) {
        downstream.refuse(Response.problem(problem));
    }

    @Override
    public void switched(HttpResponse head, Channel connection) {
        HttpHeaders headers = HopByHopHeaders.strip(head.headers())
                .set("Connection", "Upgrade")
                .set("Upgrade", "websocket");
        channel.writeAndFlush(new DefaultHttpResponse(HttpVersion.HTTP_1_1, head.status(), headers));
        downstream.switched();
        WebSocketTunnel.join(channel, downstream, connection, settings.get(Setting.UPSTREAM_STREAM_TIMEOUT));
    }

    @Override
    public void onResponse(HttpResponse head, UpstreamBody body) {
        if (closed) {
            return;
        }
        int status = head.status().code();
        HttpHeaders headers = HopByHopHeaders.strip(head.headers());
        boolean json = ProxyFrameRequest.isJson(headers.get("Content-Type", ""));
        new LinkRewriter(proxy.upstream(), request.head().headers().get("Host")).rewrite(headers);
        if (frameRequest != null) {
            HeaderFields.addVary(headers, "Accept", "Accept-Encoding", "Last-Event-ID");
        } else if (json || status == 304) {
            HeaderFields.addVary(headers, "Accept");
        }
        if (frameRequest != null && status == 200 && json) {
            conversion = proxy.newConversion(frameRequest, headers, body, channel.eventLoop(), this::pass);
            conversion.start(request.head().method().equals(HttpMethod.HEAD), this::onFailure);
            return;
        } else if (frameRequest != null && status == 304) {
            frameRequest.rewriteNotModified(headers);
        }
        pass(new Response(status, headers, new Response.Pulled(body, false)));
    }

    private void pass(Response response) {
        call.allowPauses();
        downstream.passOn(response);
    }
}
