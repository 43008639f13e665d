package dev.pjs.transport.netty.channel;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Closes a connection in stages, so that the client gets all that was written to it (RFC 9112, section 9.6).
 *
 * <p>The kernel answers input for a closed socket with a TCP reset, and drops what it has not yet delivered. Such input is
 * normal: HTTP/2 window updates and acknowledgements, pipelined requests, WebSocket messages, TLS alerts. So a close only
 * shuts down the output. Input is then read and discarded until the client closes its side, or a timeout passes.
 *
 * <p>This handler sits next to the socket, below TLS and every protocol. To the other handlers the connection is closed at
 * once: they see it become inactive and are removed, which frees what they hold.
 */
public final class LingeringClose extends ChannelDuplexHandler {
    /** During a shutdown, a client that has sent nothing for this long is not waited for. */
    public static final Duration SHUTDOWN_QUIET_PERIOD = Duration.ofSeconds(2);

    private final Duration timeout;
    private boolean lingering;
    private boolean shuttingDown;
    private long lastInput;

    public LingeringClose(Duration timeout) {
        this.timeout = timeout;
    }

    /** Closes a channel without waiting for its client, which has had time enough to read what it was sent. */
    public static void closeWithoutLingering(Channel channel) {
        LingeringClose handler = channel.pipeline().get(LingeringClose.class);
        if (handler != null && !handler.lingering) {
            channel.pipeline().remove(handler);
        }
        channel.close();
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (!(context.channel() instanceof DuplexChannel socket)
                || !socket.isActive()
                || socket.isInputShutdown()
                || ResetOnClose.isEnabled(socket)) {
            context.close(promise);
            return;
        }
        socket.closeFuture().addListener(closed -> promise.trySuccess());
        if (lingering) {
            return;
        }
        lingering = true;
        lastInput = System.nanoTime();
        // As a task of its own, because the handler that asked for the close is still running.
        context.executor().execute(() -> linger(context));
        socket.shutdownOutput().addListener(shutdown -> {
            if (!shutdown.isSuccess()) {
                context.close();
            }
        });
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (lingering) {
            lastInput = System.nanoTime();
            ReferenceCountUtil.release(message);
        } else {
            context.fireChannelRead(message);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == ChannelShutdown.DRAIN) {
            shuttingDown = true;
            if (lingering) {
                closeWhenQuiet(context);
                return;
            }
        } else if (lingering && event instanceof ChannelInputShutdownEvent) {
            context.close();
            return;
        }
        context.fireUserEventTriggered(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        // A client may reset a connection that it is done with. Netty then closes the channel.
        if (!lingering) {
            context.fireExceptionCaught(cause);
        }
    }

    private void linger(ChannelHandlerContext context) {
        if (!context.channel().isActive()) {
            return;
        }
        context.fireChannelInactive();
        ChannelPipeline pipeline = context.pipeline();
        for (ChannelHandler handler : pipeline.toMap().values()) {
            if (!(handler instanceof LingeringClose) && pipeline.context(handler) != null) {
                pipeline.remove(handler);
            }
        }
        context.channel().config().setAutoRead(true);
        schedule(context, context::close, timeout.toNanos());
        if (shuttingDown) {
            closeWhenQuiet(context);
        }
    }

    private void closeWhenQuiet(ChannelHandlerContext context) {
        long remaining = lastInput + SHUTDOWN_QUIET_PERIOD.toNanos() - System.nanoTime();
        if (remaining > 0) {
            schedule(context, () -> closeWhenQuiet(context), remaining);
        } else {
            context.close();
        }
    }

    private static void schedule(ChannelHandlerContext context, Runnable task, long nanos) {
        Future<?> timer = context.executor().schedule(task, nanos, TimeUnit.NANOSECONDS);
        context.channel().closeFuture().addListener(closed -> timer.cancel(false));
    }
}
