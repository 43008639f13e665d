package dev.pjs.transport.netty.connection;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.channel.ConnectionTimers;
import dev.pjs.transport.netty.channel.LingeringClose;
import dev.pjs.transport.netty.flow.SlowLinkSimulator;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.websocket.WebSocketUpgrader;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Runs an {@link Exchange} for each request of an HTTP/1.1 connection, one at a time and in order, or for the single
 * request of an HTTP/2 stream. It also times out stalled requests and idle connections.
 */
final class HttpHandler extends ChannelInboundHandlerAdapter {
    /** Fewer bytes than this do not reset the stall timeout, so a client cannot hold a connection by trickling data. */
    private static final int MIN_PROGRESS_BYTES = 1024;

    private final Channel channel;
    private final Settings settings;
    private final ExchangeFactory exchanges;
    private final WebSocketUpgrader webSockets;
    private final Duration stallTimeout;
    private final ConnectionTimers timers = new ConnectionTimers();

    /** Messages pipelined behind the current request. Reading pauses while there are any, which bounds the queue. */
    private final Queue<Object> backlog = new ArrayDeque<>();

    private @Nullable Exchange exchange;

    /** Whether the current response has been sent, so that only the rest of its request remains to be read. */
    private boolean responded;

    private boolean closing;
    private boolean draining;
    private boolean inputClosed;
    private long lastRead = System.nanoTime();
    private long bytesSinceProgress;

    HttpHandler(Channel channel, Settings settings, ExchangeFactory exchanges, WebSocketUpgrader webSockets) {
        this.channel = channel;
        this.settings = settings;
        this.exchanges = exchanges;
        this.webSockets = webSockets;
        this.stallTimeout = settings.get(Setting.STALL_TIMEOUT);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        timers.start(channel, settings, this::heartbeat, this::checkProgress);
        allowHalfClose(true);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        timers.stop();
        allowHalfClose(false);
        if (inputClosed) {
            channel.close();
        }
        backlog.forEach(ReferenceCountUtil::release);
        backlog.clear();
        if (exchange != null) {
            exchange.end(false);
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (!backlog.isEmpty() || isBusy()) {
            backlog.add(message);
            channel.config().setAutoRead(false);
        } else {
            accept(message);
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (exchange != null) {
            exchange.writer().link().writabilityChanged();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == ChannelShutdown.DRAIN) {
            draining = true;
            if (exchange != null) {
                exchange.drain();
            } else if (System.nanoTime() - lastRead > LingeringClose.SHUTDOWN_QUIET_PERIOD.toNanos()) {
                // Clients keep idle connections in a pool without reading them, and would delay the shutdown.
                LingeringClose.closeWithoutLingering(channel);
            } else {
                channel.close();
            }
        } else if (event instanceof ChannelInputShutdownEvent) {
            inputClosed = true;
            finishWithoutInput();
        }
        context.fireUserEventTriggered(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        ChannelShutdown.closeOnError(channel, cause);
    }

    boolean isIdle() {
        return exchange == null;
    }

    boolean isDraining() {
        return draining;
    }

    /** Called when the current response has been sent. */
    void onResponseSent(boolean keepAlive) {
        closing = !keepAlive;
        lastRead = System.nanoTime();
        // Read the rest of the request first: closing now would reset the connection, and could lose the response.
        responded = true;
        channel.eventLoop().execute(this::proceed);
    }

    void becomeWebSocket(HttpRequest handshake, AccessControl.Client client) {
        exchange = null;
        webSockets.upgrade(channel.pipeline().context(this), handshake, client);
    }

    private boolean isBusy() {
        return exchange != null && exchange.isRequestRead();
    }

    private void accept(Object message) {
        try {
            if (message instanceof HttpRequest request) {
                lastRead = System.nanoTime();
                SlowLinkSimulator.clear(channel);
                exchange = exchanges.create(channel, request, this);
                exchange.begin();
            }
            if (message instanceof HttpContent content && exchange != null) {
                noteProgress(content.content().readableBytes());
                exchange.receive(content);
            }
            if (responded && isBusy()) {
                channel.eventLoop().execute(this::proceed);
            }
        } finally {
            ReferenceCountUtil.release(message);
        }
    }

    /** Goes on to the next request, once the current one is both read and answered. */
    private void proceed() {
        if (!responded || !isBusy()) {
            return;
        }
        responded = false;
        if (closing) {
            // An HTTP/2 stream has closed by itself.
            if (!(channel instanceof Http2StreamChannel)) {
                channel.close();
            }
            return;
        }
        exchange = null;
        while (!isBusy() && !backlog.isEmpty()) {
            accept(backlog.remove());
        }
        channel.config().setAutoRead(backlog.isEmpty());
        if (inputClosed) {
            finishWithoutInput();
        }
    }

    /** Only HTTP/1 outlives the client's half of the connection. The protocols that may follow it close with that. */
    private void allowHalfClose(boolean allowed) {
        if (channel instanceof DuplexChannel) {
            channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, allowed);
        }
    }

    /** The client sends no more. A request that has arrived whole is still answered. */
    private void finishWithoutInput() {
        if (exchange != null && exchange.isRequestRead()) {
            new HalfCloseMonitor(exchange, lastRead).check();
        } else {
            channel.close();
        }
    }

    private void noteProgress(int bytes) {
        bytesSinceProgress += bytes;
        if (bytesSinceProgress >= MIN_PROGRESS_BYTES && !responded) {
            bytesSinceProgress = 0;
            lastRead = System.nanoTime();
        }
    }

    private void heartbeat() {
        if (exchange != null) {
            exchange.writer().tick();
        }
    }

    private void checkProgress() {
        if (exchange != null) {
            exchange.writer().link().closeIfStalled(stallTimeout);
            lastRead = exchange.isWaiting() ? System.nanoTime() : lastRead;
        }
        if (isBusy() || System.nanoTime() - lastRead <= stallTimeout.toNanos()) {
            return;
        }
        if (exchange == null) {
            LingeringClose.closeWithoutLingering(channel);
        } else if (exchange.isAnswered()) {
            channel.close();
        } else {
            exchange.refuse(Response.problem(new Problem(
                    408,
                    "request_timeout",
                    "the request made no progress: the limit is " + stallTimeout.toMillis() + " ms (stall_timeout)")));
        }
    }
}
