package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.transport.netty.access.AccessLog;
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
 * converted if the client asked for that. Used on the event loop.
 */
public final class ProxyExchange implements UpstreamCall.Listener, Conversion.Listener {
    private final Downstream downstream;
    private final Channel channel;
    private final ProxyServices services;
    private final UpstreamMonitor monitor;
    private final String requestId;
    private final long startedAt = System.nanoTime();
    private final @Nullable Caller caller;
    private final ForwardedRequest request;
    private final @Nullable ConversionRequest conversionRequest;
    private final UpstreamCall call;
    private @Nullable Conversion conversion;
    private boolean bodyRead;
    private boolean paused;
    private boolean closed;

    /** Throws a {@link Problem} if {@code upstream.max_requests} are already in progress. */
    ProxyExchange(
            Downstream downstream,
            ProxyRequest received,
            ForwardedRequest request,
            ProxyServices services,
            UpstreamMonitor monitor,
            String requestId) {
        this.downstream = downstream;
        this.channel = received.channel();
        this.services = services;
        this.monitor = monitor;
        this.request = request;
        this.requestId = requestId;
        this.conversionRequest = received.conversionRequest();
        this.caller = conversionRequest == null ? null : received.caller(request);
        this.bodyRead = !request.hasBody();
        this.call = new UpstreamCall(request, services.pool(), services.settings(), monitor, channel.eventLoop(), this);
    }

    public void start() {
        call.start();
        demandChanged();
    }

    /** Forwards a chunk of the request body. Trailers are dropped. */
    public void receive(HttpContent chunk) {
        if (!bodyRead) {
            bodyRead = chunk instanceof LastHttpContent;
            if (caller != null) {
                caller.addBody(chunk.content(), bodyRead);
            }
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
        WebSocketTunnel.join(
                channel, downstream, connection, services.settings().get(Setting.UPSTREAM_STREAM_TIMEOUT));
    }

    @Override
    public void onResponse(HttpResponse head, UpstreamBody body) {
        if (closed) {
            return;
        }
        int status = head.status().code();
        HttpHeaders headers = HopByHopHeaders.strip(head.headers());
        boolean json = ConversionRequest.isJson(headers.get("Content-Type", ""));
        new LinkRewriter(services.upstream(), request.head().headers().get("Host")).rewrite(headers);
        if (conversionRequest != null) {
            HeaderFields.addVary(headers, "Accept", "Accept-Encoding", "Last-Event-ID");
        } else if (json || status == 304) {
            HeaderFields.addVary(headers, "Accept");
        }
        if (conversionRequest != null && caller != null && conversionRequest.converts(status, json)) {
            conversion = new Conversion(
                    conversionRequest, services, monitor, channel.eventLoop(), this, status, headers, body);
            conversion.start(caller, request.head().method().equals(HttpMethod.HEAD));
            return;
        } else if (conversionRequest != null && status == 304) {
            conversionRequest.rewriteNotModified(headers);
        }
        pass(new Response(status, headers, new Response.Pulled(body, false)));
    }

    @Override
    public void onConverted(Response response) {
        pass(response);
    }

    @Override
    public VersionFeed watch(Snapshot current, @Nullable String etag) {
        String description = requestId + ' ' + AccessLog.pathOf(request.head());
        return new UpstreamPoll(services, request, channel.eventLoop(), description).join(current, etag, startedAt);
    }

    private void pass(Response response) {
        call.allowPauses();
        downstream.passOn(response);
    }
}
