package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.HopByHopHeaders;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One request to the upstream and its response, on a pooled connection. Used on one event loop. */
final class UpstreamCall {
    private static final int MAX_HEADER_BYTES = 64 << 10;

    /**
     * Receives exactly one of {@code onResponse}, {@code switched} and {@code onFailure}, unless the call is cancelled.
     * A failure after {@code onResponse} is reported through the body.
     */
    interface Listener {
        void onResponse(HttpResponse head, UpstreamBody body);

        /** The connection has been upgraded to a WebSocket, and now belongs to the listener. */
        void switched(HttpResponse head, Channel connection);

        void onFailure(Problem problem);

        /** {@link #wantsMore} may have changed. */
        void demandChanged();
    }

    private final ForwardedRequest request;
    private final UpstreamPool pool;
    private final Settings settings;
    private final EventLoop loop;
    private final Listener listener;
    private final UpstreamMonitor monitor;
    private final long startedAt = System.nanoTime();
    private final UpstreamBody body = new UpstreamBody(this::resumeReading);

    /** Chunks of the request body that arrived before the connection was ready. */
    private final Queue<HttpContent> unsent = new ArrayDeque<>();

    private final Future<?> progressCheck;
    private Setting<Duration> timeout = Setting.UPSTREAM_TIMEOUT;
    private long lastProgress;
    private @Nullable Channel channel;
    private @Nullable HttpResponse head;
    private boolean mayRetry;
    private boolean requestEnded;
    private boolean requestSent;
    private boolean ended;

    /** Throws a {@link Problem} if there are too many calls. */
    UpstreamCall(
            ForwardedRequest request,
            UpstreamPool pool,
            Settings settings,
            UpstreamMonitor monitor,
            EventLoop loop,
            Listener listener) {
        pool.beginCall();
        this.request = request;
        this.pool = pool;
        this.settings = settings;
        this.monitor = monitor;
        this.loop = loop;
        this.listener = listener;
        long shorter = Math.min(
                settings.get(timeout).toNanos(),
                settings.get(Setting.UPSTREAM_STREAM_TIMEOUT).toNanos());
        this.progressCheck =
                loop.scheduleWithFixedDelay(this::checkProgress, shorter / 8, shorter / 8, TimeUnit.NANOSECONDS);
    }

    void start() {
        Channel idle = pool.takeIdle(loop);
        if (idle == null) {
            connect();
        } else {
            // The upstream may be closing this idle connection right now, so allow one retry on a new one.
            mayRetry = request.isRetryable();
            use(idle);
        }
    }

    /** Whether more of the request's body should be read. Once the call is over, it is read and dropped. */
    boolean wantsMore() {
        return ended || (channel != null && channel.isWritable());
    }

    /** Sends a chunk of the request body, and takes ownership of it. */
    void send(HttpContent chunk) {
        if (ended) {
            chunk.release();
        } else if (channel == null) {
            unsent.add(chunk);
        } else {
            lastProgress = System.nanoTime();
            boolean last = chunk instanceof LastHttpContent;
            channel.writeAndFlush(chunk).addListener(written -> requestSent = last && written.isSuccess());
            requestEnded = last;
        }
    }

    /** Switches to the stream timeout, because a response that is passed through may pause for a long time. */
    void allowPauses() {
        timeout = Setting.UPSTREAM_STREAM_TIMEOUT;
    }

    void cancel() {
        end();
        body.close();
    }

    private void connect() {
        Future<Channel> connecting = pool.connect(loop);
        connecting.addListener(done -> {
            if (done.cause() instanceof UpstreamConnector.ConnectFailure failure) {
                fail(failure.problem, failure.getCause());
            } else if (ended) {
                pool.release(connecting.getNow());
            } else {
                use(connecting.getNow());
            }
        });
    }

    private void use(Channel connection) {
        channel = connection;
        // Like nginx, accept header lines that end in a bare LF (RFC 9112, section 2.2). Chunks still need CRLF.
        HttpDecoderConfig limits = new HttpDecoderConfig()
                .setMaxHeaderSize(MAX_HEADER_BYTES)
                .setMaxChunkSize(64 << 10)
                .setStrictLineParsing(false);
        connection.pipeline().addLast(new HttpClientCodec(limits, false, false), new Inbound());
        lastProgress = System.nanoTime();
        connection.write(request.head());
        if (!request.hasBody()) {
            send(LastHttpContent.EMPTY_LAST_CONTENT);
        }
        while (!unsent.isEmpty()) {
            send(unsent.remove());
        }
        connection.flush();
        listener.demandChanged();
    }

    private void receive(Channel connection, HttpObject message) {
        lastProgress = System.nanoTime();
        mayRetry = false;
        if (message.decoderResult().cause() instanceof PrematureChannelClosureException) {
            onConnectionLost(connection, null);
        } else if (message.decoderResult().isFailure() || (message instanceof HttpResponse first && !isUsable(first))) {
            fail(
                    new Problem(502, "upstream_invalid", "the upstream's answer is not valid HTTP/1.1"),
                    message.decoderResult().cause());
        } else if (message instanceof HttpResponse response && response.status().code() == 101) {
            channel = null;
            monitor.responded(101, lastProgress - startedAt);
            listener.switched(response, connection);
            removeCodec(connection);
        } else if (message instanceof HttpResponse response && response.status().code() >= 200) {
            head = response;
            monitor.responded(response.status().code(), lastProgress - startedAt);
            // Deferred until the rest of this read is handled, so that a short response is complete and its connection
            // is back in the pool.
            loop.execute(() -> listener.onResponse(response, body));
        } else if (message instanceof HttpContent chunk && head != null) {
            body.add(chunk.content().retain(), chunk instanceof LastHttpContent);
            if (chunk instanceof LastHttpContent) {
                finish(connection, HttpUtil.isKeepAlive(head) && requestSent && request.allowsConnectionReuse());
            } else if (body.isFull()) {
                connection.config().setAutoRead(false);
            }
        }
    }

    private boolean isUsable(HttpResponse head) {
        int status = head.status().code();
        return status >= 100
                && status <= 999
                && (status != 101 || request.isUpgrade())
                && HopByHopHeaders.hasSupportedTransferCoding(head.headers());
    }

    private void finish(Channel connection, boolean reusable) {
        if (reusable && connection.isActive() && !ended) {
            channel = null;
            pool.release(connection);
            removeCodec(connection);
        }
        end();
    }

    /** Removing the codec passes on any bytes that follow the response, which makes the pool close the connection. */
    private static void removeCodec(Channel connection) {
        connection.pipeline().remove(Inbound.class);
        connection.pipeline().remove(HttpClientCodec.class);
    }

    private void resumeReading() {
        lastProgress = System.nanoTime();
        if (channel != null) {
            channel.config().setAutoRead(true);
        }
    }

    private void checkProgress() {
        boolean awaitingUpstream = channel != null && (!channel.isWritable() || requestEnded) && !body.isFull();
        Duration limit = settings.get(timeout);
        if (awaitingUpstream && System.nanoTime() - lastProgress > limit.toNanos()) {
            String what = head == null ? "did not answer" : "paused in its answer";
            fail(
                    new Problem(
                            504,
                            "upstream_timeout",
                            "the upstream " + what + ": the limit is " + limit.toMillis() + " ms (" + timeout + ")"),
                    null);
        }
    }

    private void onConnectionLost(Channel connection, @Nullable Throwable cause) {
        if (connection != channel) {
            return;
        } else if (mayRetry) {
            mayRetry = false;
            channel = null;
            connection.close();
            connect();
            return;
        }
        String when = head == null ? "without an answer" : "in the middle of its answer";
        fail(new Problem(502, "upstream_closed", "the upstream closed the connection " + when), cause);
    }

    private void fail(Problem problem, @Nullable Throwable cause) {
        if (ended) {
            return;
        }
        end();
        monitor.failed(problem, cause);
        if (head == null) {
            listener.onFailure(problem);
        } else {
            body.fail(problem);
        }
    }

    private void end() {
        if (ended) {
            return;
        }
        ended = true;
        pool.endCall();
        progressCheck.cancel(false);
        unsent.forEach(HttpContent::release);
        unsent.clear();
        Channel closing = channel;
        channel = null;
        if (closing != null) {
            closing.close();
        }
        listener.demandChanged();
    }

    private final class Inbound extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            try {
                if (context.channel() == channel && message instanceof HttpObject part) {
                    receive(context.channel(), part);
                }
            } finally {
                ReferenceCountUtil.release(message);
            }
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            lastProgress = System.nanoTime();
            listener.demandChanged();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            onConnectionLost(context.channel(), null);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            onConnectionLost(context.channel(), cause);
        }
    }
}
