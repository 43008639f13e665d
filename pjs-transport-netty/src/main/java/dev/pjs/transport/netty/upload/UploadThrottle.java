package dev.pjs.transport.netty.upload;

import dev.pjs.application.request.Problem;
import dev.pjs.application.upload.IndexingMemory;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Pauses reading a request body while the upload budget has no room for it. TCP or HTTP/2 flow control then holds the
 * client back. Used on the channel's event loop.
 */
public final class UploadThrottle {
    /** The HTTP/2 flow-control window of a stream: how much a client may send before any of it is read. */
    public static final int STREAM_WINDOW = 1 << 20;

    private final Channel channel;
    private final UploadBudget budget;
    private final UploadBudget.Share share;
    private final Consumer<Problem> onTimeout;
    private long remainingWaitNanos;
    private long pausedAt;
    private boolean windowCounted;
    private @Nullable Future<?> timeout;

    public UploadThrottle(Channel channel, UploadBudget budget, UploadBudget.Share share, Consumer<Problem> onTimeout) {
        this.channel = channel;
        this.budget = budget;
        this.share = share;
        this.onTimeout = onTimeout;
        this.remainingWaitNanos = budget.maxWait().toNanos();
    }

    IndexingMemory memory() {
        return share.memory();
    }

    /** Counts a chunk of the body, and pauses reading if the rest does not fit. */
    void arrived(long bytes, long expected) {
        if (share.growOrWait(bytes, expected, this::onRoom)) {
            resume();
        } else if (timeout == null) {
            pausedAt = System.nanoTime();
            timeout = channel.eventLoop().schedule(this::timeOut, remainingWaitNanos, TimeUnit.NANOSECONDS);
            channel.config().setAutoRead(false);
            if (channel instanceof Http2StreamChannel) {
                makeRoomForOtherStreams(expected);
            }
        }
    }

    /** Whether reading is paused, so that a lack of progress is not the client's fault. */
    public boolean isWaiting() {
        return timeout != null;
    }

    /** Resumes reading, because there is room or because the rest of a refused body is to be discarded. */
    public void resume() {
        if (timeout != null) {
            timeout.cancel(false);
            timeout = null;
            remainingWaitNanos -= System.nanoTime() - pausedAt;
            channel.config().setAutoRead(true);
        }
    }

    /**
     * A paused HTTP/2 stream still receives a full window, so that is charged to the budget. Those bytes also use up
     * the connection's window, which Netty renews only when half has been read. So the connection's window is enlarged,
     * or the upload that this one waits for could starve.
     */
    private void makeRoomForOtherStreams(long expected) {
        if (!windowCounted) {
            windowCounted = true;
            channel.parent().writeAndFlush(new DefaultHttp2WindowUpdateFrame(2 * STREAM_WINDOW));
            arrived(Math.min(expected, STREAM_WINDOW), expected);
        }
    }

    private void onRoom() {
        try {
            channel.eventLoop().execute(this::resume);
        } catch (RejectedExecutionException stopped) {
            share.close();
        }
    }

    private void timeOut() {
        onTimeout.accept(budget.full());
    }
}
