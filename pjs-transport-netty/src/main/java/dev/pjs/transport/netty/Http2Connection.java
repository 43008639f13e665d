package dev.pjs.transport.netty;

import dev.pjs.application.settings.Settings;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.util.ReferenceCountUtil;

/** The end of an HTTP/2 connection's own pipeline. It closes the connection when that is idle, broken or draining. */
final class Http2Connection extends ChannelInboundHandlerAdapter {

    private final Settings settings;
    private final Timers timers = new Timers();
    private int lastStream;
    private int idleChecks;

    Http2Connection(Settings settings) {
        this.settings = settings;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        // A cleartext connection began as HTTP/1.1.
        ChannelPipeline pipeline = context.pipeline();
        if (pipeline.get(HttpHandler.class) != null) {
            pipeline.remove(HttpHandler.class);
            Pacer.clear(context.channel());
        }
        timers.start(context.channel(), settings, () -> {}, () -> closeIfIdle(context));
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        timers.stop();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == Pipelines.DRAIN) {
            context.close(); // sends GOAWAY, and waits for the open streams
        }
        ReferenceCountUtil.release(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        Pipelines.closeOn(context.channel(), cause);
    }

    private void closeIfIdle(ChannelHandlerContext context) {
        var connection = context.pipeline().get(Http2FrameCodec.class).connection();
        boolean idle = connection.numActiveStreams() == 0 && connection.remote().lastStreamCreated() == lastStream;
        lastStream = connection.remote().lastStreamCreated();
        idleChecks = idle ? idleChecks + 1 : 0;
        if (idleChecks > Timers.CHECKS_A_TIMEOUT) {
            context.close();
        }
    }
}
