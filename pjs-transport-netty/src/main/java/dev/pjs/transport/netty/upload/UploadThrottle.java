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
 * Reads a body only while the upload budget has room for it. Meanwhile its bytes stay with the client, which TCP or HTTP/2
 * holds back. Used on the channel's event loop.
 */
public final class UploadThrottle {
    /** How much of one HTTP/2 request may be sent before any of it is read. */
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

    /** Counts a piece of the body, and stops reading if the rest has to wait. */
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

    /** Whether it is the server, and not the client, that makes no progress. */
    public boolean isWaiting() {
        return timeout != null;
    }

    /** Reads on, if only to let the rest of a refused body pass. */
    public void resume() {
        if (timeout != null) {
            timeout.cancel(false);
            timeout = null;
            remainingWaitNanos -= System.nanoTime() - pausedAt;
            channel.config().setAutoRead(true);
        }
    }

    /**
     * The client still fills this stream's window, which is held here and so counts. It would also use up the connection's
     * window, which Netty renews only when half of that has been read, and starve the upload that this one waits for.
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
