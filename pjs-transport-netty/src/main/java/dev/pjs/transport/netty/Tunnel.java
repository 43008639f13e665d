package dev.pjs.transport.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One end of a proxied WebSocket. It copies what it reads to the other, no faster than that takes it. */
final class Tunnel extends ChannelInboundHandlerAdapter {
    private final Channel other;

    private Tunnel(Channel other) {
        this.other = other;
    }

    /** Joins two channels of one event loop, once the client has been sent its 101. */
    static void join(Channel client, Channel upstream, Duration silence) {
        upstream.pipeline().addLast(closerAfter(silence), new Tunnel(client));
        client.pipeline().addLast(closerAfter(silence), new Tunnel(upstream));
        client.pipeline().remove(HttpHandler.class);
        client.pipeline().remove(HttpServerCodec.class);
        client.config().setAutoRead(true);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof ByteBuf) {
            other.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            context.channel().config().setAutoRead(other.isWritable());
        } else {
            ReferenceCountUtil.release(message);
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        other.config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        other.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == Pipelines.DRAIN || event instanceof IdleStateEvent) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Pipelines.closeOn(context.channel(), cause);
    }

    private static IdleStateHandler closerAfter(Duration silence) {
        return new IdleStateHandler(0, 0, silence.toMillis(), TimeUnit.MILLISECONDS);
    }
}
