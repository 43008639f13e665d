package dev.pjs.transport.netty.flow;

import dev.pjs.application.resource.Pressure;
import dev.pjs.application.transport.Link;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import java.time.Duration;

/**
 * A link over a channel, used on its event loop. It is writable once its last flush has reached the kernel, so one batch is
 * all that a reader can have queued, whatever codecs lie between.
 */
public abstract class ChannelLink implements Link {
    /** Messages are at most this long, so that even a very slow reader is seen to make progress. */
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

    /** How many bytes of content have been written. */
    public long bytes() {
        return bytes;
    }

    /** How many of them have reached the kernel, as of the last batch that did. */
    long bytesSent() {
        return bytes - unflushedBytes - flushedBytes;
    }

    /** Closes the channel if it has taken nothing of what is waiting for this long. */
    public void closeIfStalled(Duration limit) {
        if (unsent > 0 && System.nanoTime() - lastProgress > limit.toNanos()) {
            reset();
        }
    }

    /** Closes past the codecs, whose parting words would wait behind the rest. A reset frees the kernel's buffer too. */
    public void reset() {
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
