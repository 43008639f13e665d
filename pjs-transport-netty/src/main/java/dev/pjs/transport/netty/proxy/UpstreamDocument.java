package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.channel.ByteBlocks;
import dev.pjs.transport.netty.flow.ChannelLink;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the upstream's response body, within the document size limit and {@code upstream.memory}. If it does not
 * fit, {@link #replay} gives the collected bytes followed by the rest, so the response can still be passed through.
 * Used on the event loop.
 */
final class UpstreamDocument {
    private static final ThreadLocal<ByteBuffer> SCRATCH =
            ThreadLocal.withInitial(() -> ByteBuffer.allocate(ChannelLink.CHUNK_BYTES));

    /** Why collecting ended. */
    enum Outcome {
        WHOLE,
        TOO_LARGE,
        NO_MEMORY
    }

    private final ByteSource body;
    private final Semaphore kibibytes;
    private final int limit;
    private ByteBlocks arrived = new ByteBlocks();
    private int charged;

    UpstreamDocument(ByteSource body, Semaphore kibibytes, int limit) {
        this.body = body;
        this.kibibytes = kibibytes;
        this.limit = limit;
    }

    /**
     * Starts collecting, and later calls exactly one of the two callbacks.
     *
     * @param declared the body's length, or 0 if that is not known
     */
    void start(long declared, Consumer<Outcome> onEnd, Consumer<Problem> onFailure) {
        if (declared > limit || !charge(declared)) {
            onEnd.accept(declared > limit ? Outcome.TOO_LARGE : Outcome.NO_MEMORY);
            return;
        }
        body.onReady(() -> collect(onEnd, onFailure));
        collect(onEnd, onFailure);
    }

    /** The collected bytes. Once they are complete, they may be handed to another thread. */
    ByteBlocks bytes() {
        return arrived;
    }

    /** The whole body from its first byte. */
    ByteSource replay() {
        return new ByteSource() {
            private InputStream start = arrived.open();

            @Override
            public int poll(ByteBuffer into) {
                byte[] chunk = SCRATCH.get().array();
                try {
                    int count = start.read(chunk, 0, Math.min(chunk.length, into.remaining()));
                    if (count > 0) {
                        into.put(chunk, 0, count);
                        return count;
                    }
                } catch (IOException impossible) {
                    throw new UncheckedIOException(impossible);
                }
                start = InputStream.nullInputStream();
                release();
                return body.poll(into);
            }

            @Override
            public void onReady(Runnable wake) {
                body.onReady(wake);
            }
        };
    }

    /** Drops the collected bytes and returns their memory. A worker that is reading them keeps its own reference. */
    void release() {
        if (arrived.length() > 0) {
            arrived = new ByteBlocks();
        }
        kibibytes.release(charged);
        charged = 0;
    }

    private void collect(Consumer<Outcome> onEnd, Consumer<Problem> onFailure) {
        ByteBuffer chunk = SCRATCH.get();
        Outcome outcome = null;
        try {
            while (outcome == null) {
                int count = body.poll(chunk.clear());
                if (count == 0) {
                    return;
                }
                arrived.add(Unpooled.wrappedBuffer(chunk.flip()));
                outcome = count == ByteSource.END ? Outcome.WHOLE : check();
            }
        } catch (Problem failure) {
            body.onReady(() -> {});
            onFailure.accept(failure);
            return;
        }
        body.onReady(() -> {});
        onEnd.accept(outcome);
    }

    private @Nullable Outcome check() {
        if (arrived.length() > limit) {
            return Outcome.TOO_LARGE;
        }
        return charge(arrived.length()) ? null : Outcome.NO_MEMORY;
    }

    private boolean charge(long bytes) {
        int more = Math.max(0, (int) (bytes >> 10) - charged);
        boolean fits = kibibytes.tryAcquire(more);
        charged += fits ? more : 0;
        return fits;
    }
}
