package dev.pjs.transport.netty.flow;

import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.compression.Compressor;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.channel.Channel;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects one response's batch, compresses it on another thread, and returns the result to the event loop. */
public final class CompressionStage {
    /** A batch up to this size is compressed on the event loop, since a thread switch would cost as much. */
    private static final int MAX_INLINE_BYTES = 4 << 10;

    /** What follows a batch. */
    enum Next {
        /** More, at once, so the compressor may hold bytes back. */
        MORE,
        /** Perhaps a wait, so the client must be able to decode all so far. */
        FLUSH,
        END
    }

    private final Compressor compressor;
    private final Channel channel;
    private final Executor threads;
    private @Nullable CompositeByteBuf collected;
    private @Nullable Runnable queued;
    private boolean holding;
    private boolean busy;
    private boolean closed;

    public CompressionStage(Compressor compressor, Channel channel, Executor threads) {
        this.compressor = compressor;
        this.channel = channel;
        this.threads = threads;
    }

    boolean isBusy() {
        return busy;
    }

    int collected() {
        return collected == null ? 0 : collected.readableBytes();
    }

    /** Whether a flush has anything to send. */
    boolean hasPending() {
        return holding || collected() > 0;
    }

    void add(ByteBuf chunk) {
        collected = take().addComponent(true, chunk);
    }

    /**
     * Compresses what has been collected. The callback owns the result; it does not run if the stage is closed first.
     */
    void compress(Next after, Consumer<ByteBuf> then) {
        holding = after == Next.MORE;
        if (busy) {
            queued = () -> compress(after, then);
        } else if (closed) {
            take().release();
        } else if (collected() <= MAX_INLINE_BYTES) {
            then.accept(run(take(), after));
        } else {
            ByteBuf batch = take();
            busy = true;
            BatchLimits.addBuffered(batch.readableBytes());
            threads.execute(() -> compressOffLoop(batch, after, then));
        }
    }

    public void close() {
        if (!closed && !busy) {
            compressor.close();
        }
        closed = true;
        take().release();
    }

    private ByteBuf run(ByteBuf batch, Next after) {
        return after == Next.MORE ? compressor.append(batch) : compressor.compress(batch, after == Next.END);
    }

    private void compressOffLoop(ByteBuf batch, Next after, Consumer<ByteBuf> then) {
        BatchLimits.addBuffered(-batch.readableBytes());
        try {
            ByteBuf result = run(batch, after);
            runOnEventLoop(() -> then.accept(result), result::release);
        } catch (RuntimeException | OutOfMemoryError failure) {
            runOnEventLoop(() -> ChannelShutdown.closeOnError(channel, failure), () -> {});
        }
    }

    private void runOnEventLoop(Runnable outcome, Runnable ifClosed) {
        try {
            channel.eventLoop().execute(() -> {
                busy = false;
                Runnable waiting = queued;
                queued = null;
                if (closed) {
                    compressor.close();
                    ifClosed.run();
                    return;
                }
                outcome.run();
                if (waiting != null) {
                    waiting.run();
                }
            });
        } catch (RejectedExecutionException stopped) {
            compressor.close();
            ifClosed.run();
        }
    }

    private CompositeByteBuf take() {
        CompositeByteBuf batch = collected == null ? channel.alloc().compositeBuffer(Integer.MAX_VALUE) : collected;
        collected = null;
        return batch;
    }
}
