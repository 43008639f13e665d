package dev.pjs.transport.netty.proxy;

import dev.pjs.transport.netty.channel.ChannelShutdown;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One end of a proxied WebSocket. It copies bytes to the other end, and stops reading while that is not writable. */
final class WebSocketTunnel extends ChannelInboundHandlerAdapter {
    private final Channel peer;

    private WebSocketTunnel(Channel peer) {
        this.peer = peer;
    }

    /** Joins two channels of one event loop, once the client has been sent its 101. */
    static void join(Channel client, Downstream downstream, Channel upstream, Duration idleTimeout) {
        upstream.pipeline().addLast(idleDetector(idleTimeout), new WebSocketTunnel(client));
        client.pipeline().addLast(idleDetector(idleTimeout), new WebSocketTunnel(upstream));
        downstream.removeHttpHandlers();
        client.config().setAutoRead(true);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof ByteBuf) {
            peer.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            context.channel().config().setAutoRead(peer.isWritable());
        } else {
            ReferenceCountUtil.release(message);
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        peer.config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        peer.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == ChannelShutdown.DRAIN || event instanceof IdleStateEvent) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        ChannelShutdown.closeOnError(context.channel(), cause);
    }

    private static IdleStateHandler idleDetector(Duration idleTimeout) {
        return new IdleStateHandler(0, 0, idleTimeout.toMillis(), TimeUnit.MILLISECONDS);
    }
}
