package dev.pjs.transport.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.channel.Channel;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects one reader's batch, has it compressed on another thread, and hands it back. Used on the channel's event loop. */
final class CompressionStage {
    /** Up to here, compressing takes no longer than changing threads. */
    private static final int IN_PLACE = 4 << 10;

    private final Compressor compressor;
    private final Channel channel;
    private final Executor threads;
    private @Nullable CompositeByteBuf collected;
    private @Nullable Runnable next;
    private boolean busy;
    private boolean closed;

    CompressionStage(Compressor compressor, Channel channel, Executor threads) {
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

    void add(ByteBuf piece) {
        collected = take().addComponent(true, piece);
    }

    /** Compresses what has been collected. The callback takes over the result, unless the stage is closed first. */
    void compress(boolean last, Consumer<ByteBuf> then) {
        if (busy) {
            next = () -> compress(last, then);
        } else if (closed) {
            take().release();
        } else if (collected() <= IN_PLACE) {
            then.accept(compressor.compress(take(), last));
        } else {
            ByteBuf batch = take();
            busy = true;
            Batches.held(batch.readableBytes());
            threads.execute(() -> compressElsewhere(batch, last, then));
        }
    }

    void close() {
        if (!closed && !busy) {
            compressor.close();
        }
        closed = true;
        take().release();
    }

    private void compressElsewhere(ByteBuf batch, boolean last, Consumer<ByteBuf> then) {
        Batches.held(-batch.readableBytes());
        try {
            ByteBuf result = compressor.compress(batch, last);
            handBack(() -> then.accept(result), result::release);
        } catch (RuntimeException | OutOfMemoryError failure) {
            handBack(() -> Pipelines.closeOn(channel, failure), () -> {});
        }
    }

    private void handBack(Runnable outcome, Runnable ifUnwanted) {
        try {
            channel.eventLoop().execute(() -> {
                busy = false;
                Runnable waiting = next;
                next = null;
                if (closed) {
                    compressor.close();
                    ifUnwanted.run();
                    return;
                }
                outcome.run();
                if (waiting != null) {
                    waiting.run();
                }
            });
        } catch (RejectedExecutionException stopped) {
            compressor.close();
            ifUnwanted.run();
        }
    }

    private CompositeByteBuf take() {
        CompositeByteBuf batch = collected == null ? channel.alloc().compositeBuffer(Integer.MAX_VALUE) : collected;
        collected = null;
        return batch;
    }
}
