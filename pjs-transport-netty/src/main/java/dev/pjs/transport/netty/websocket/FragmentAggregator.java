package dev.pjs.transport.netty.websocket;

import dev.pjs.transport.netty.channel.ByteBlocks;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;

/**
 * Joins the fragments of a WebSocket message in linear time, where Netty's aggregator copies all that it has after every
 * thousand. A message that is too long is reported once and skipped.
 */
final class FragmentAggregator extends SimpleChannelInboundHandler<WebSocketFrame> {
    private final int maxBytes;
    private final MessageMeter meter;
    private final ByteBlocks joined = new ByteBlocks();
    private boolean text;
    private boolean skipping;

    FragmentAggregator(int maxBytes, MessageMeter meter) {
        this.maxBytes = maxBytes;
        this.meter = meter;
    }

    @Override
    public boolean acceptInboundMessage(Object message) {
        return message instanceof ContinuationWebSocketFrame
                || message instanceof TextWebSocketFrame
                || message instanceof BinaryWebSocketFrame;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        boolean first = !(frame instanceof ContinuationWebSocketFrame);
        if (first) {
            text = frame instanceof TextWebSocketFrame;
            skipping = false;
        }
        if (!skipping && frame.content().readableBytes() > maxBytes - joined.length()) {
            skipping = true;
            joined.clear();
            context.fireExceptionCaught(new TooLongFrameException());
        }
        if (skipping) {
            meter.take().close();
        } else if (first && frame.isFinalFragment()) {
            context.fireChannelRead(frame.retain());
        } else {
            joined.add(frame.content());
            if (frame.isFinalFragment()) {
                ByteBuf whole = joined.toBuffer();
                joined.clear();
                context.fireChannelRead(text ? new TextWebSocketFrame(whole) : new BinaryWebSocketFrame(whole));
            }
        }
    }
}
