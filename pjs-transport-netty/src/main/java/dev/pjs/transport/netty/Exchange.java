package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Setting;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** One request and its answer, from the first header to the last byte. Used on the channel's event loop. */
final class Exchange {
    /** The status that logs give a request whose client left before any answer. */
    private static final int UNANSWERED = 499;

    private final Channel channel;
    private final HttpRequest request;
    private final Services services;
    private final HttpHandler connection;
    private final ResponseWriter writer;
    private final UploadBudget.Share share;
    private final Intake intake;
    private final long startedAt = System.nanoTime();
    private final String id;
    private Gate.Client client;
    private String routeName = "other";

    /** What answers the request once it has been read; null if it has been answered without that. */
    private @Nullable Runnable dispatch;

    private @Nullable RequestBody body;
    private @Nullable Pending awaited;
    private @Nullable Relay relay;
    private boolean requestRead;
    private boolean keepAlive;
    private boolean over;
    private int status = UNANSWERED;

    Exchange(Channel channel, HttpRequest request, Services services, HttpHandler connection) {
        this.channel = channel;
        this.request = request;
        this.services = services;
        this.connection = connection;
        this.writer = new ResponseWriter(channel, request, services, () -> end(true));
        this.share = services.uploads().new Share();
        this.intake = new Intake(channel, services, share, problem -> refuse(Response.problem(problem)));
        this.id = AccessLog.requestId(request.headers());
        this.keepAlive =
                HttpUtil.isKeepAlive(request) && request.protocolVersion().equals(HttpVersion.HTTP_1_1);
        this.client = new Gate.Client(
                channel.remoteAddress() instanceof InetSocketAddress peer ? peer.getHostString() : "-", false);
    }

    ResponseWriter writer() {
        return writer;
    }

    boolean isRequestRead() {
        return requestRead;
    }

    void begin() {
        try {
            admit();
        } catch (RuntimeException refused) {
            refuse(Response.problem(Problem.of(refused)));
        }
    }

    void receive(HttpContent content) {
        requestRead = content instanceof LastHttpContent;
        try {
            if (dispatch != null && content.decoderResult().isFailure()) {
                keepAlive = false;
                throw Problem.badRequest("the body is not valid HTTP");
            } else if (body != null) {
                body.add(content.content(), requestRead);
            } else if (relay != null) {
                relay.receive(content);
            }
        } catch (RuntimeException refused) {
            refuse(Response.problem(Problem.of(refused)));
        }
        if (requestRead && dispatch != null) {
            dispatch.run();
        }
    }

    /** Answers at once, and lets the rest of the request pass unread. */
    void refuse(Response response) {
        dispatch = null;
        body = null;
        share.close();
        if (relay != null) {
            relay.close();
            if (isAnswered()) {
                channel.close();
            }
        }
        respond(response);
        intake.resume();
    }

    /** Answers with what the upstream said, which keeps its own headers. */
    void passOn(Response response) {
        services.gate().addToProxied(request.headers(), response.headers());
        send(response.with("X-Request-Id", response.headers().get("X-Request-Id", id)));
    }

    /** Ends the exchange, because its connection becomes a WebSocket. */
    void switched() {
        status = HttpResponseStatus.SWITCHING_PROTOCOLS.code();
        end(true);
    }

    /** Whether the body waits for its turn to be read. */
    boolean isWaiting() {
        return intake.isWaiting() || (relay != null && relay.isWaiting());
    }

    boolean isAnswered() {
        return status != UNANSWERED;
    }

    void drain() {
        keepAlive = false;
        writer.drain();
    }

    /** Ends the exchange, because its answer is out or its channel has closed. */
    void end(boolean whole) {
        if (over) {
            return;
        }
        over = true;
        if (awaited != null) {
            awaited.discard();
        }
        share.close();
        intake.resume();
        writer.close();
        if (relay != null) {
            relay.close();
        }
        services.metrics().requestEnded(routeName, status);
        if (services.settings().get(Setting.ACCESS_LOG)) {
            AccessLog.write(
                    id, client.name(), request, status, writer.link().bytes(), System.nanoTime() - startedAt, whole);
        }
        if (whole && status != HttpResponseStatus.SWITCHING_PROTOCOLS.code()) {
            connection.answered(keepAlive);
        }
    }

    private void admit() {
        keepAlive = keepAlive && request.decoderResult().isSuccess();
        Target target = Target.of(request);
        Proxy proxy = services.proxy();
        if (proxy != null && Proxy.owns(target, services.router())) {
            forward(proxy, target);
        } else {
            route(target);
        }
        if (dispatch != null && !isAnswered() && HttpUtil.is100ContinueExpected(request)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private void forward(Proxy proxy, Target target) {
        routeName = "upstream";
        ProxyEntry entry = new ProxyEntry(request, target, channel, services);
        String peer = client.name();
        client = entry.identify(peer);
        Optional<Response> stop = entry.stop(client);
        if (stop.isPresent()) {
            refuse(stop.get());
            return;
        }
        Relay started =
                new Relay(this, channel, services, proxy, entry.forward(proxy.upstream(), peer, id), entry.wanted());
        relay = started;
        dispatch = () -> {};
        started.start();
    }

    private void route(Target target) {
        Query query = target.query();
        Router.Match match = services.router().find(request.method().name(), target.path());
        routeName = match.route().pattern();
        client = services.gate().identify(request, query, client.name());
        Response stop = services.gate().stop(request, match.route(), client).orElse(null);
        if (stop != null) {
            refuse(stop);
            return;
        }
        Pacer.set(channel, query, services.settings());
        RequestBody content =
                RequestBody.isTakenBy(request.method()) ? new RequestBody(request, services.settings(), intake) : null;
        body = content;
        Request routed = new Request(
                request.headers(), query, match.variables(), () -> content == null ? new byte[0] : content.take());
        dispatch = () -> run(match.route(), routed);
    }

    private void run(Route route, Request routed) {
        if (route.quick()) {
            respond(route.handler().apply(routed));
        } else {
            services.offload(() -> handOver(answer(route, routed)), problem -> handOver(Response.problem(problem)));
        }
    }

    /** On a worker. Afterwards the body has become a document, and the next upload can be read. */
    private Response answer(Route route, Request routed) {
        try {
            Response response = route.handler().apply(routed);
            if (!(response.body() instanceof Response.Bytes)) {
                share.job.streaming();
            }
            return response;
        } finally {
            share.job.end();
            share.release();
        }
    }

    /** From a worker to the event loop. */
    private void handOver(Response response) {
        try {
            channel.eventLoop().execute(() -> respond(response));
        } catch (RejectedExecutionException stopped) {
            response.discard();
        }
    }

    private void respond(Response response) {
        if (over || isAnswered()) {
            response.discard();
        } else if (response.body() instanceof Response.Upgrade) {
            upgrade();
        } else if (response.body() instanceof Response.Awaited later) {
            awaited = later.pending();
            awaited.then(this::handOver);
        } else {
            services.gate().addHeaders(request.headers(), response.headers());
            send(response.with("X-Request-Id", id));
        }
    }

    private void send(Response response) {
        if (over || isAnswered()) {
            response.discard();
            return;
        }
        status = response.status();
        HttpResponse head = new DefaultHttpResponse(
                request.protocolVersion().equals(HttpVersion.HTTP_1_1) ? HttpVersion.HTTP_1_1 : HttpVersion.HTTP_1_0,
                HttpResponseStatus.valueOf(status),
                response.headers());
        keepAlive = keepAlive && (requestRead || !hasBody(request));
        HttpUtil.setKeepAlive(head, keepAlive);
        writer.write(head, response.body());
        if (connection.isDraining()) {
            writer.drain();
        }
    }

    static boolean hasBody(HttpRequest request) {
        return HttpUtil.getContentLength(request, 0L) > 0 || HttpUtil.isTransferEncodingChunked(request);
    }

    private void upgrade() {
        if (WebSocketHandler.isHandshake(request, channel)) {
            switched();
            connection.becomeWebSocket(request, client);
        } else {
            respond(Response.problem(
                    Problem.badRequest("expected a WebSocket handshake, of version 13, over HTTP/1.1")));
        }
    }
}
