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
 * Charges the incoming WebSocket message to the upload budget, and tracks its progress. The decoder buffers wire bytes
 * and {@link FragmentAggregator} buffers decompressed fragments, so both are counted and the larger count is charged.
 */
final class MessageMeter {
    /** Fewer bytes than this do not reset the stall timeout, so a client cannot hold memory by trickling data. */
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

    /** A handler that counts what passes. The pipeline needs one before the frame decoder and one after it. */
    ChannelHandler counter() {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object message) {
                try {
                    count(message);
                } catch (RuntimeException overBudget) {
                    ReferenceCountUtil.release(message);
                    share.close(); // refuse later bytes too, since these are dropped
                    throw overBudget;
                }
                context.fireChannelRead(message);
            }
        };
    }

    /** Returns the current message's share, which the caller must close, and starts counting the next message. */
    UploadBudget.Share take() {
        UploadBudget.Share taken = share;
        share = budget.new Share();
        onWire = 0;
        inflated = 0;
        charged = 0;
        inFragments = false;
        return taken;
    }

    /** Whether a message is partly received. Its sender cannot answer a ping in the middle of a frame. */
    boolean isReceiving() {
        return charged > 0;
    }

    /** Whether that message has made no progress for this long. */
    boolean isStalled(Duration limit) {
        return isReceiving() && System.nanoTime() - lastProgress > limit.toNanos();
    }

    /** Restarts the stall timeout, for when it is the server that has paused reading. */
    void resetStallTimer() {
        lastProgress = System.nanoTime();
    }

    private void count(Object message) {
        if (message instanceof PingWebSocketFrame || message instanceof PongWebSocketFrame) {
            if (!inFragments) {
                take().close(); // otherwise pings and pongs would accumulate a charge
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
