package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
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

/** One request to the upstream and its answer, on a pooled connection. Used on one event loop. */
final class UpstreamCall {
    private static final int LONGEST_HEADERS = 64 << 10;

    /** Exactly one of the first three is called, unless the call is cancelled. A later failure is the body's. */
    interface Listener {
        void answered(HttpResponse head, UpstreamBody body);

        /** The connection has become a WebSocket, and is the listener's now. */
        void switched(HttpResponse head, Channel connection);

        void failed(Problem problem);

        /** {@link #wantsMore} may have changed. */
        void paceChanged();
    }

    private final Forwarded request;
    private final UpstreamPool pool;
    private final Settings settings;
    private final EventLoop loop;
    private final Listener listener;
    private final UpstreamBody body = new UpstreamBody(this::readOn);

    /** What was read of the request before there was a connection. */
    private final Queue<HttpContent> early = new ArrayDeque<>();

    private final Future<?> watch;
    private Setting<Duration> patience = Setting.UPSTREAM_TIMEOUT;
    private long lastProgress;
    private @Nullable Channel channel;
    private @Nullable HttpResponse head;
    private boolean mayRepeat;
    private boolean requestEnded;
    private boolean requestSent;
    private boolean over;

    /** Throws a {@link Problem} if there are too many calls. */
    UpstreamCall(Forwarded request, UpstreamPool pool, Settings settings, EventLoop loop, Listener listener) {
        pool.beginCall();
        this.request = request;
        this.pool = pool;
        this.settings = settings;
        this.loop = loop;
        this.listener = listener;
        long shorter = Math.min(
                settings.get(patience).toNanos(),
                settings.get(Setting.UPSTREAM_STREAM_TIMEOUT).toNanos());
        this.watch = loop.scheduleWithFixedDelay(this::checkProgress, shorter / 8, shorter / 8, TimeUnit.NANOSECONDS);
    }

    void start() {
        Channel idle = pool.takeIdle(loop);
        if (idle == null) {
            connect();
        } else {
            // The upstream may be closing it at this very moment.
            mayRepeat = request.isRepeatable();
            use(idle);
        }
    }

    /** Whether more of the request's body should be read. Once the call is over, it is read and dropped. */
    boolean wantsMore() {
        return over || (channel != null && channel.isWritable());
    }

    /** Takes over a piece of the request's body. */
    void send(HttpContent piece) {
        if (over) {
            piece.release();
        } else if (channel == null) {
            early.add(piece);
        } else {
            lastProgress = System.nanoTime();
            boolean last = piece instanceof LastHttpContent;
            channel.writeAndFlush(piece).addListener(written -> requestSent = last && written.isSuccess());
            requestEnded = last;
        }
    }

    /** The body goes to the client as it comes, and so may pause for long. */
    void allowPauses() {
        patience = Setting.UPSTREAM_STREAM_TIMEOUT;
    }

    void cancel() {
        hangUp();
        body.close();
    }

    private void connect() {
        Future<Channel> connecting = pool.connect(loop);
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                fail(Problem.of(done.cause()));
            } else if (over) {
                pool.giveBack(connecting.getNow());
            } else {
                use(connecting.getNow());
            }
        });
    }

    private void use(Channel connection) {
        channel = connection;
        HttpDecoderConfig limits =
                new HttpDecoderConfig().setMaxHeaderSize(LONGEST_HEADERS).setMaxChunkSize(64 << 10);
        connection.pipeline().addLast(new HttpClientCodec(limits, false, false), new Inbound());
        lastProgress = System.nanoTime();
        connection.write(request.head());
        if (!request.hasBody()) {
            send(LastHttpContent.EMPTY_LAST_CONTENT);
        }
        while (!early.isEmpty()) {
            send(early.remove());
        }
        connection.flush();
        listener.paceChanged();
    }

    private void receive(Channel connection, HttpObject message) {
        lastProgress = System.nanoTime();
        mayRepeat = false;
        if (message.decoderResult().cause() instanceof PrematureChannelClosureException) {
            lost(connection);
        } else if (message.decoderResult().isFailure() || (message instanceof HttpResponse first && !isUsable(first))) {
            fail(new Problem(502, "upstream_invalid", "the upstream's answer is not valid HTTP/1.1"));
        } else if (message instanceof HttpResponse answer && answer.status().code() == 101) {
            channel = null;
            listener.switched(answer, connection);
            letGo(connection);
        } else if (message instanceof HttpResponse answer && answer.status().code() >= 200) {
            head = answer;
            // After what came with it, so that a short answer is whole, and its connection back in the pool.
            loop.execute(() -> listener.answered(answer, body));
        } else if (message instanceof HttpContent piece && head != null) {
            body.add(piece.content().retain(), piece instanceof LastHttpContent);
            if (piece instanceof LastHttpContent) {
                finish(connection, HttpUtil.isKeepAlive(head) && requestSent && request.leavesConnectionClean());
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
                && HopByHop.isKnownFraming(head.headers());
    }

    private void finish(Channel connection, boolean reusable) {
        if (reusable && connection.isActive() && !over) {
            channel = null;
            pool.giveBack(connection);
            letGo(connection);
        }
        hangUp();
    }

    /** The codec hands on any bytes beyond the answer, upon which the pool closes the connection. */
    private static void letGo(Channel connection) {
        connection.pipeline().remove(Inbound.class);
        connection.pipeline().remove(HttpClientCodec.class);
    }

    private void readOn() {
        lastProgress = System.nanoTime();
        if (channel != null) {
            channel.config().setAutoRead(true);
        }
    }

    private void checkProgress() {
        boolean upstreamsTurn = channel != null && (!channel.isWritable() || requestEnded) && !body.isFull();
        Duration limit = settings.get(patience);
        if (upstreamsTurn && System.nanoTime() - lastProgress > limit.toNanos()) {
            String what = head == null ? "did not answer" : "paused in its answer";
            fail(new Problem(
                    504,
                    "upstream_timeout",
                    "the upstream " + what + ": the limit is " + limit.toMillis() + " ms (" + patience + ")"));
        }
    }

    private void lost(Channel connection) {
        if (connection != channel) {
            return;
        } else if (mayRepeat) {
            mayRepeat = false;
            channel = null;
            connection.close();
            connect();
            return;
        }
        String when = head == null ? "without an answer" : "in the middle of its answer";
        fail(new Problem(502, "upstream_closed", "the upstream closed the connection " + when));
    }

    private void fail(Problem problem) {
        if (over) {
            return;
        }
        hangUp();
        if (head == null) {
            listener.failed(problem);
        } else {
            body.fail(problem);
        }
    }

    private void hangUp() {
        if (over) {
            return;
        }
        over = true;
        pool.endCall();
        watch.cancel(false);
        early.forEach(HttpContent::release);
        early.clear();
        Channel closing = channel;
        channel = null;
        if (closing != null) {
            closing.close();
        }
        listener.paceChanged();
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
            listener.paceChanged();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            lost(context.channel());
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            lost(context.channel());
        }
    }
}
