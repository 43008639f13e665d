package dev.pjs.transport.netty.connection;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.access.AccessLog;
import dev.pjs.transport.netty.channel.ResponseFailure;
import dev.pjs.transport.netty.http.EventSourceRetry;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Preconditions;
import dev.pjs.transport.netty.http.RequestSyntax;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.proxy.Downstream;
import dev.pjs.transport.netty.proxy.ProxyExchange;
import dev.pjs.transport.netty.upload.RequestBody;
import dev.pjs.transport.netty.upload.UploadBudget;
import dev.pjs.transport.netty.upload.UploadThrottle;
import dev.pjs.transport.netty.websocket.WebSocketUpgrader;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request and its response, from the first header to the last byte. It owns what the request holds (upload
 * budget, writer, upstream call), and releases that in {@link #end}. Used on the channel's event loop.
 */
final class Exchange implements Downstream {
    /** The status that is logged when the client disconnects before any response, as in nginx. */
    private static final int CLIENT_CLOSED_REQUEST = 499;

    private static final Set<Integer> LOGGED_STATUSES = Set.of(500, 502, 504);

    private final Channel channel;
    private final HttpRequest request;
    private final RequestDispatcher dispatcher;
    private final AccessControl access;
    private final AccessLog log;
    private final HttpHandler connection;
    private final ResponseWriter writer;
    private final UploadBudget.Share share;
    private final UploadThrottle throttle;
    private final long startedAt = System.nanoTime();
    private final String id;
    private AccessControl.Client client;
    private String routeName = "other";

    /** Runs once the whole request has been read. Null if the request was refused. */
    private @Nullable Runnable onRequestRead;

    private @Nullable RequestBody body;
    private @Nullable PendingResponse pending;
    private @Nullable ProxyExchange proxied;
    private boolean requestRead;
    private boolean keepAlive;
    private boolean ended;
    private int status = CLIENT_CLOSED_REQUEST;

    Exchange(
            Channel channel,
            HttpRequest request,
            HttpHandler connection,
            RequestDispatcher dispatcher,
            AccessControl access,
            UploadBudget uploads,
            ResponseWriterFactory writers,
            AccessLog log) {
        this.channel = channel;
        this.request = request;
        this.dispatcher = dispatcher;
        this.access = access;
        this.log = log;
        this.connection = connection;
        this.writer = writers.create(channel, request, () -> end(true));
        this.share = uploads.new Share();
        this.throttle = new UploadThrottle(channel, uploads, share, problem -> refuse(Response.problem(problem)));
        this.id = AccessLog.requestId(request.headers());
        this.keepAlive = HttpUtil.isKeepAlive(request)
                && !RequestSyntax.isHttp10(request)
                && !ConnectionLimit.isExceededBy(channel);
        this.client = new AccessControl.Client(
                channel.remoteAddress() instanceof InetSocketAddress peer ? peer.getHostString() : "-", null);
    }

    Channel channel() {
        return channel;
    }

    HttpRequest request() {
        return request;
    }

    String id() {
        return id;
    }

    UploadBudget.Share share() {
        return share;
    }

    UploadThrottle throttle() {
        return throttle;
    }

    AccessControl.Client client() {
        return client;
    }

    void setClient(AccessControl.Client client) {
        this.client = client;
    }

    /** Sets the label under which the metrics count this request. */
    void setRouteName(String routeName) {
        this.routeName = routeName;
    }

    ResponseWriter writer() {
        return writer;
    }

    boolean hasEnded() {
        return ended;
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
        requestRead = requestRead || content instanceof LastHttpContent;
        try {
            if (onRequestRead != null && content.decoderResult().isFailure()) {
                keepAlive = false;
                throw Problem.badRequest("the body is not valid HTTP");
            } else if (body != null) {
                body.add(content.content(), requestRead);
            } else if (proxied != null) {
                proxied.receive(content);
            }
        } catch (RuntimeException refused) {
            refuse(Response.problem(Problem.of(refused)));
        }
        if (requestRead && onRequestRead != null) {
            onRequestRead.run();
        }
    }

    /** Responds at once, and discards the rest of the request body. */
    @Override
    public void refuse(Response response) {
        onRequestRead = null;
        body = null;
        share.close();
        if (proxied != null) {
            proxied.close();
            if (isAnswered()) {
                channel.close();
            }
        }
        respond(response);
        throttle.resume();
    }

    /** Sends the upstream's response, keeping its headers. */
    @Override
    public void passOn(Response response) {
        access.addProxiedHeaders(request.headers(), response.headers());
        send(response.with("X-Request-Id", response.headers().get("X-Request-Id", id)), response.status());
    }

    /** Ends the exchange, because its connection becomes a WebSocket. */
    @Override
    public void switched() {
        status = HttpResponseStatus.SWITCHING_PROTOCOLS.code();
        end(true);
    }

    @Override
    public void removeHttpHandlers() {
        channel.pipeline().remove(HttpHandler.class);
        channel.pipeline().remove(HttpServerCodec.class);
    }

    /** Whether the server has paused reading the body, so that a lack of progress is not the client's fault. */
    boolean isWaiting() {
        return throttle.isWaiting() || (proxied != null && proxied.isWaiting());
    }

    /** Whether something is being waited for that ending the exchange would cancel. A route on a worker would run on. */
    boolean hasCancellableWork() {
        return isAnswered() || pending != null || proxied != null;
    }

    boolean isAnswered() {
        return status != CLIENT_CLOSED_REQUEST;
    }

    void drain() {
        keepAlive = false;
        writer.drain();
    }

    /** Releases everything and logs the request, when the response has been sent or the channel has closed. */
    void end(boolean completed) {
        if (ended) {
            return;
        }
        ended = true;
        if (pending != null) {
            pending.discard();
        }
        share.close();
        throttle.resume();
        writer.close();
        if (proxied != null) {
            proxied.close();
        }
        log.record(new AccessLog.Entry(
                routeName,
                id,
                client,
                request,
                status,
                writer.link().bytes(),
                System.nanoTime() - startedAt,
                completed,
                ResponseFailure.take(channel)));
        if (completed && status != HttpResponseStatus.SWITCHING_PROTOCOLS.code()) {
            connection.onResponseSent(keepAlive);
        }
    }

    private void admit() {
        checkSyntax();
        dispatcher.dispatch(this);
        if (onRequestRead != null && !isAnswered() && HttpUtil.is100ContinueExpected(request)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private void checkSyntax() {
        try {
            if (!(channel instanceof Http2StreamChannel)) {
                RequestSyntax.check(request);
            }
        } catch (Problem malformed) {
            // Where such a request ends is unknown, so the connection is closed without waiting for more of it.
            keepAlive = false;
            requestRead = true;
            throw malformed;
        }
    }

    /** Passes the request's body to the upstream as it arrives. */
    void startProxying(ProxyExchange started) {
        proxied = started;
        onRequestRead = () -> {};
        started.start();
    }

    /** Collects the body, if the request may have one, and then runs the action. */
    void readRequestThen(@Nullable RequestBody content, Runnable action) {
        body = content;
        onRequestRead = action;
    }

    /** Like {@link #respond}, but may be called from any thread. */
    void respondOnEventLoop(Response response) {
        try {
            channel.eventLoop().execute(() -> respond(response));
        } catch (RejectedExecutionException stopped) {
            response.discard();
        }
    }

    void respond(Response response) {
        if (ended || isAnswered()) {
            response.discard();
        } else if (response.body() instanceof Response.Upgrade) {
            upgrade();
        } else if (response.body() instanceof Response.Deferred later) {
            pending = later.pending();
            pending.onComplete(this::respondOnEventLoop);
        } else if (failsPrecondition(response)) {
            response.discard();
            respond(Response.problem(Preconditions.failed()));
        } else {
            recordServerError(response);
            Response sent = EventSourceRetry.adapt(request, response);
            access.addHeaders(request.headers(), sent.headers());
            // The log and the metrics count a refusal as one, however it is worded.
            send(sent.with("X-Request-Id", id), response.status());
        }
    }

    /** A read changes nothing, so its condition can be checked afterwards. A mounted route without ETags checks its own. */
    private boolean failsPrecondition(Response response) {
        String entityTag = response.headers().get("ETag");
        return (request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD))
                && (response.status() == 200 || response.status() == 304)
                && (entityTag != null || routeName.startsWith("/pjs/"))
                && !Preconditions.ifMatchHolds(request.headers(), entityTag);
    }

    /** Gives the log the text of a 500, 502 or 504, unless a more exact cause has been recorded. */
    private void recordServerError(Response response) {
        if (LOGGED_STATUSES.contains(response.status())) {
            boolean isProblem = Problem.MEDIA_TYPE.equals(response.headers().get("Content-Type"));
            ResponseFailure.record(
                    channel,
                    isProblem && response.body() instanceof Response.Bytes problem
                            ? StandardCharsets.UTF_8
                                    .decode(problem.content().duplicate())
                                    .toString()
                                    .strip()
                            : "the route answered with this status");
        }
    }

    private void send(Response response, int loggedStatus) {
        if (ended || isAnswered()) {
            response.discard();
            return;
        }
        status = loggedStatus;
        HttpResponse head = new DefaultHttpResponse(
                RequestSyntax.isHttp10(request) ? HttpVersion.HTTP_1_0 : HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(response.status()),
                response.headers());
        keepAlive = keepAlive && (requestRead || !HeaderFields.hasBody(request));
        HttpUtil.setKeepAlive(head, keepAlive);
        if (head.headers().contains("Upgrade")) {
            head.headers().add("Connection", "upgrade");
        }
        writer.write(head, response.body());
        if (connection.isDraining()) {
            writer.drain();
        }
    }

    private void upgrade() {
        Optional<Response> refusal = WebSocketUpgrader.checkHandshake(request, channel);
        if (refusal.isPresent()) {
            respond(refusal.get());
        } else {
            switched();
            connection.becomeWebSocket(request, client);
        }
    }
}
