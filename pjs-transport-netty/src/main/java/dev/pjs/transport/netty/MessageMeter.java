package dev.pjs.transport.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.util.ReferenceCountUtil;

/**
 * Charges the WebSocket message that is arriving to the upload budget. The decoder holds bytes of the wire and the aggregator
 * holds inflated fragments, so both are counted, and the larger count is charged.
 */
final class MessageMeter {
    private final UploadBudget budget;
    private UploadBudget.Share share;
    private long onWire;
    private long inflated;

    MessageMeter(UploadBudget budget) {
        this.budget = budget;
        this.share = budget.new Share();
    }

    /** For the pipeline: one goes before the decoder, and one before the aggregator. */
    ChannelHandler counter() {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                try {
                    count(message);
                } catch (RuntimeException overBudget) {
                    ReferenceCountUtil.release(message);
                    share.close(); // so that no later piece passes where this one is missing
                    throw overBudget;
                }
                context.fireChannelRead(message);
            }
        };
    }

    /** Hands over the charge for what has arrived, for the caller to close, and starts on the next message. */
    UploadBudget.Share take() {
        UploadBudget.Share taken = share;
        share = budget.new Share();
        onWire = 0;
        inflated = 0;
        return taken;
    }

    private void count(Object message) {
        long before = Math.max(onWire, inflated);
        if (message instanceof PongWebSocketFrame && inflated == 0) {
            take().close(); // or heartbeats would add up
            return;
        } else if (message instanceof ByteBuf bytes) {
            onWire += bytes.readableBytes();
        } else if (message instanceof WebSocketFrame frame) {
            inflated += frame.content().readableBytes();
        }
        share.grow(Math.max(onWire, inflated) - before);
    }
}
