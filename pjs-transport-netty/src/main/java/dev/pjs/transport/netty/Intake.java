package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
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
final class Intake {
    /** How much of one HTTP/2 request may be sent before any of it is read. */
    static final int STREAM_WINDOW = 1 << 20;

    private final Channel channel;
    private final UploadBudget budget;
    private final UploadBudget.Share share;
    private final Consumer<Problem> onTimeout;
    private long patience;
    private long pausedAt;
    private boolean windowCounted;
    private @Nullable Future<?> timeout;

    Intake(Channel channel, Services services, UploadBudget.Share share, Consumer<Problem> onTimeout) {
        this.channel = channel;
        this.budget = services.uploads();
        this.share = share;
        this.onTimeout = onTimeout;
        this.patience = services.settings().get(Setting.UPLOAD_WAIT).toNanos();
    }

    UploadJob job() {
        return share.job;
    }

    /** Counts a piece of the body, and stops reading if the rest has to wait. */
    void arrived(long bytes, long toCome) {
        if (share.growOrWait(bytes, toCome, this::onTurn)) {
            resume();
        } else if (timeout == null) {
            pausedAt = System.nanoTime();
            timeout = channel.eventLoop().schedule(this::giveUp, patience, TimeUnit.NANOSECONDS);
            channel.config().setAutoRead(false);
            if (channel instanceof Http2StreamChannel) {
                makeRoomForOtherStreams(toCome);
            }
        }
    }

    /** Whether it is the server, and not the client, that makes no progress. */
    boolean isWaiting() {
        return timeout != null;
    }

    /** Reads on, if only to let the rest of a refused body pass. */
    void resume() {
        if (timeout != null) {
            timeout.cancel(false);
            timeout = null;
            patience -= System.nanoTime() - pausedAt;
            channel.config().setAutoRead(true);
        }
    }

    /**
     * The client still fills this stream's window, which is held here and so counts. It would also use up the connection's
     * window, which Netty renews only when half of that has been read, and starve the upload that this one waits for.
     */
    private void makeRoomForOtherStreams(long toCome) {
        if (!windowCounted) {
            windowCounted = true;
            channel.parent().writeAndFlush(new DefaultHttp2WindowUpdateFrame(2 * STREAM_WINDOW));
            arrived(Math.min(toCome, STREAM_WINDOW), toCome);
        }
    }

    private void onTurn() {
        try {
            channel.eventLoop().execute(this::resume);
        } catch (RejectedExecutionException stopped) {
            share.close();
        }
    }

    private void giveUp() {
        onTimeout.accept(budget.full());
    }
}
