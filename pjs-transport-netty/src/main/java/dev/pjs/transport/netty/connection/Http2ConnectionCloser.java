package dev.pjs.transport.netty.connection;

import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.channel.ConnectionTimers;
import dev.pjs.transport.netty.channel.LingeringClose;
import dev.pjs.transport.netty.flow.SlowLinkSimulator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.util.ReferenceCountUtil;

/** The last handler of an HTTP/2 connection's pipeline. Closes the connection when it is idle, fails or is drained. */
final class Http2ConnectionCloser extends ChannelInboundHandlerAdapter {

    private final Settings settings;
    private final ConnectionTimers timers = new ConnectionTimers();
    private int lastStream;
    private int idleChecks;

    Http2ConnectionCloser(Settings settings) {
        this.settings = settings;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        // A cleartext connection starts with the HTTP/1.1 handler, which is no longer needed.
        ChannelPipeline pipeline = context.pipeline();
        if (pipeline.get(HttpHandler.class) != null) {
            pipeline.remove(HttpHandler.class);
            SlowLinkSimulator.clear(context.channel());
        }
        timers.start(context.channel(), settings, () -> {}, () -> closeIfIdle(context));
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        timers.stop();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == ChannelShutdown.DRAIN) {
            context.close(); // sends GOAWAY, and waits for the open streams
        }
        ReferenceCountUtil.release(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        ChannelShutdown.closeOnError(context.channel(), cause);
    }

    private void closeIfIdle(ChannelHandlerContext context) {
        var connection = context.pipeline().get(Http2FrameCodec.class).connection();
        boolean idle = connection.numActiveStreams() == 0 && connection.remote().lastStreamCreated() == lastStream;
        lastStream = connection.remote().lastStreamCreated();
        idleChecks = idle ? idleChecks + 1 : 0;
        if (idleChecks > ConnectionTimers.CHECKS_PER_TIMEOUT) {
            LingeringClose.closeWithoutLingering(context.channel());
        }
    }
}
