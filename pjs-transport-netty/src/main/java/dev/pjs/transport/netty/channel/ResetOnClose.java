package dev.pjs.transport.netty.channel;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;

/**
 * Makes every close of a connection a TCP reset, while a body is being sent whose only end marker is the close.
 *
 * <p>That is an HTTP/1.0 response of unknown length, which is what nginx asks for by default. An orderly close would tell
 * the client that the body is complete. With {@code SO_LINGER} at 0 the kernel resets the connection even if the process is
 * killed. The handler, last in the pipeline, keeps TLS and {@link LingeringClose} from signalling an orderly end first.
 */
public final class ResetOnClose extends ChannelOutboundHandlerAdapter {
    private static final int LINGER_OFF = -1;

    private ResetOnClose() {}

    public static void enable(Channel channel) {
        if (channel.isActive()) {
            channel.config().setOption(ChannelOption.SO_LINGER, 0);
            channel.pipeline().addLast(new ResetOnClose());
        }
    }

    /** Call this when the whole body has reached the kernel. Does nothing if it was not enabled. */
    public static void disable(Channel channel) {
        if (isEnabled(channel) && channel.isActive()) {
            channel.pipeline().remove(ResetOnClose.class);
            channel.config().setOption(ChannelOption.SO_LINGER, LINGER_OFF);
        }
    }

    static boolean isEnabled(Channel channel) {
        return channel.pipeline().get(ResetOnClose.class) != null;
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        context.pipeline().firstContext().close(promise);
    }
}
