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
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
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
        respond(response);
        intake.resume();
    }

    /** Whether the body waits for its turn to be read. */
    boolean isWaiting() {
        return intake.isWaiting();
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
        if (request.decoderResult().isFailure()) {
            keepAlive = false;
            throw unreadable(request.decoderResult().cause());
        }
        // Netty reads the line as Latin-1, and curl sends what was typed.
        String target = new String(request.uri().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        QueryStringDecoder uri = new QueryStringDecoder(target.replaceFirst("^https?://[^/?]*", ""));
        Query query = Query.parse(uri.rawQuery());
        Router.Match match = services.router().find(request.method().name(), pathOf(uri));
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
        if (HttpUtil.is100ContinueExpected(request)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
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
            return;
        } else if (response.body() instanceof Response.Upgrade) {
            upgrade();
            return;
        } else if (response.body() instanceof Response.Awaited later) {
            awaited = later.pending();
            awaited.then(this::handOver);
            return;
        }
        status = response.status();
        HttpResponse head = new DefaultHttpResponse(
                request.protocolVersion().equals(HttpVersion.HTTP_1_1) ? HttpVersion.HTTP_1_1 : HttpVersion.HTTP_1_0,
                HttpResponseStatus.valueOf(status),
                response.headers());
        services.gate()
                .addHeaders(request.headers(), response.with("X-Request-Id", id).headers());
        keepAlive = keepAlive && (requestRead || !hasBody());
        HttpUtil.setKeepAlive(head, keepAlive);
        writer.write(head, response.body());
        if (connection.isDraining()) {
            writer.drain();
        }
    }

    private boolean hasBody() {
        return HttpUtil.getContentLength(request, 0L) > 0 || HttpUtil.isTransferEncodingChunked(request);
    }

    private void upgrade() {
        if (WebSocketHandler.isHandshake(request, channel)) {
            status = HttpResponseStatus.SWITCHING_PROTOCOLS.code();
            end(true);
            connection.becomeWebSocket(request, client);
        } else {
            respond(Response.problem(
                    Problem.badRequest("expected a WebSocket handshake, of version 13, over HTTP/1.1")));
        }
    }

    private static String pathOf(QueryStringDecoder uri) {
        try {
            return uri.path();
        } catch (IllegalArgumentException malformed) {
            throw Problem.badRequest("the path has a '%' that two hexadecimal digits do not follow");
        }
    }

    private static Problem unreadable(Throwable cause) {
        if (cause instanceof TooLongHttpLineException) {
            return new Problem(
                    414, "uri_too_long", "the request line is longer than " + Pipelines.LONGEST_LINE + " bytes");
        }
        return cause instanceof TooLongHttpHeaderException
                ? new Problem(
                        431, "headers_too_large", "the headers are longer than " + Pipelines.LONGEST_HEADERS + " bytes")
                : Problem.badRequest("the request is not valid HTTP");
    }
}
