package dev.pjs.transport.netty.websocket;

import dev.pjs.transport.netty.upload.UploadBudget;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;

/**
 * Charges the WebSocket message that is arriving to the upload budget, and follows its progress. The decoder holds bytes of
 * the wire and {@link FragmentAggregator} holds inflated fragments, so both are counted, and the larger count is charged.
 */
final class MessageMeter {
    /** A message makes progress in steps of this many bytes. One that only drips is stalled. */
    private static final int MIN_PROGRESS_BYTES = 1024;

    private final UploadBudget budget;
    private UploadBudget.Share share;
    private long onWire;
    private long inflated;
    private long charged;
    private boolean inFragments;
    private long lastProgress;

    MessageMeter(UploadBudget budget) {
        this.budget = budget;
        this.share = budget.new Share();
    }

    /** For the pipeline: one goes before the decoder, and one before whatever takes the frames. */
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
        charged = 0;
        inFragments = false;
        return taken;
    }

    /** Whether part of a message is there. Its sender cannot answer a ping in the middle of a frame. */
    boolean isReceiving() {
        return charged > 0;
    }

    /** Whether that message has made no progress for this long. */
    boolean isStalled(Duration limit) {
        return isReceiving() && System.nanoTime() - lastProgress > limit.toNanos();
    }

    /** Says that the server has not been reading, which is not the sender's fault. */
    void resetStallTimer() {
        lastProgress = System.nanoTime();
    }

    private void count(Object message) {
        if (message instanceof PingWebSocketFrame || message instanceof PongWebSocketFrame) {
            if (!inFragments) {
                take().close(); // or heartbeats would add up
            }
            return;
        } else if (message instanceof ByteBuf bytes) {
            onWire += bytes.readableBytes();
        } else if (message instanceof WebSocketFrame frame) {
            inflated += frame.content().readableBytes();
            inFragments = true;
        }
        long total = Math.max(onWire, inflated);
        share.grow(total - charged);
        if (charged == 0 || total / MIN_PROGRESS_BYTES > charged / MIN_PROGRESS_BYTES) {
            lastProgress = System.nanoTime();
        }
        charged = total;
    }
}
