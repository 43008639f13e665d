package dev.pjs.transport.netty.flow;

import dev.pjs.application.resource.Pressure;
import dev.pjs.application.transport.Link;
import dev.pjs.transport.netty.channel.ResponseFailure;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import java.time.Duration;

/**
 * The application's {@link Link} over a Netty channel. After a flush it is not writable until those bytes have reached
 * the kernel, so at most one batch is queued per client, whatever codecs are in the pipeline. Used on the event loop.
 */
public abstract class ChannelLink implements Link {
    /**
     * The largest single write. Progress is seen as writes complete, so small ones keep a slow client from timing out.
     */
    public static final int CHUNK_BYTES = 16 << 10;

    final Channel channel;
    final Pressure pressure;
    private final ChannelFutureListener onSent = this::sent;
    private final Runnable askForMore = this::askForMore;
    private Runnable onWritable = () -> {};
    private int unsent;
    private boolean flushing;
    private long lastProgress;
    private long bytes;
    private int unflushedBytes;
    private int flushedBytes;

    protected ChannelLink(Channel channel, Pressure pressure) {
        this.channel = channel;
        this.pressure = pressure;
    }

    public Channel channel() {
        return channel;
    }

    public void onWritable(Runnable callback) {
        onWritable = callback;
    }

    public void writabilityChanged() {
        if (isWritable()) {
            EventLoopAdmission.admit(channel.eventLoop(), askForMore);
        }
    }

    private void askForMore() {
        if (isWritable()) {
            onWritable.run();
        }
    }

    @Override
    public boolean isWritable() {
        return !flushing && channel.isWritable() && hasRoomAfter(unflushedBytes);
    }

    boolean hasRoomAfter(int batched) {
        return batched < CHUNK_BYTES || batched < pressure.level().batch(BatchLimits.limit(channel.eventLoop()));
    }

    @Override
    public void flush() {
        flushing = unsent > 0;
        if (flushing) {
            flushedBytes += unflushedBytes;
            BatchLimits.addBuffered(unflushedBytes);
        }
        unflushedBytes = 0;
        channel.flush();
    }

    @Override
    public void abort() {
        channel.close();
    }

    /** How many bytes of content have been written. */
    public long bytes() {
        return bytes;
    }

    /** Whether some of what has been written has yet to reach the kernel. */
    public boolean hasUnsent() {
        return unsent > 0;
    }

    /** How many of those bytes have reached the kernel, counted in whole batches. */
    long bytesSent() {
        return bytes - unflushedBytes - flushedBytes;
    }

    /** Resets the connection if writes are pending and none has completed for this long. */
    public void closeIfStalled(Duration limit) {
        if (unsent > 0 && System.nanoTime() - lastProgress > limit.toNanos()) {
            ResponseFailure.record(channel, "the client read nothing for " + limit.toMillis() + " ms (stall_timeout)");
            reset();
        }
    }

    /**
     * Closes with a TCP reset, which frees the kernel's buffer. It bypasses the codecs, whose closing messages would
     * queue behind the stalled data.
     */
    private void reset() {
        channel.config().setOption(ChannelOption.SO_LINGER, 0);
        channel.pipeline().firstContext().close();
    }

    public ChannelFuture send(Object message, int contentBytes) {
        if (unsent++ == 0) {
            lastProgress = System.nanoTime();
        }
        bytes += contentBytes;
        unflushedBytes += contentBytes;
        return channel.write(message).addListener(onSent);
    }

    private void sent(ChannelFuture write) {
        lastProgress = System.nanoTime();
        if (--unsent == 0) {
            BatchLimits.addBuffered(-flushedBytes);
            flushedBytes = 0;
        }
        if (!write.isSuccess()) {
            channel.close();
        } else if (unsent == 0 && flushing) {
            flushing = false;
            writabilityChanged();
        }
    }
}
