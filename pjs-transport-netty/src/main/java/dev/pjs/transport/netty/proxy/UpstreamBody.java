package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Buffers the part of the upstream's response body that has arrived and is not yet consumed. Used on the event loop.
 */
final class UpstreamBody implements ByteSource {
    /** Reading from the upstream pauses while this much is buffered. */
    private static final int MAX_BUFFERED_BYTES = 32 << 10;

    private final Queue<ByteBuf> chunks = new ArrayDeque<>();
    private final Runnable onRoom;
    private Runnable wake = () -> {};
    private @Nullable Problem failure;
    private int buffered;
    private boolean ended;

    UpstreamBody(Runnable onRoom) {
        this.onRoom = onRoom;
    }

    boolean isFull() {
        return buffered >= MAX_BUFFERED_BYTES;
    }

    /** Appends a chunk, and takes ownership of it. */
    void add(ByteBuf chunk, boolean last) {
        ended = last;
        buffered += chunk.readableBytes();
        if (chunk.isReadable()) {
            chunks.add(chunk);
        } else {
            chunk.release();
        }
        wake.run();
    }

    /** Makes {@link #poll} throw once the buffered bytes have been consumed. */
    void fail(Problem problem) {
        failure = problem;
        wake.run();
    }

    @Override
    public int poll(ByteBuffer into) {
        ByteBuf chunk = chunks.peek();
        if (chunk == null && failure != null) {
            throw failure;
        } else if (chunk == null) {
            return ended ? END : 0;
        }
        int count = Math.min(chunk.readableBytes(), into.remaining());
        chunk.readBytes(into.slice(into.position(), count));
        into.position(into.position() + count);
        if (!chunk.isReadable()) {
            chunks.remove().release();
        }
        boolean wasFull = isFull();
        buffered -= count;
        if (wasFull && !isFull()) {
            onRoom.run();
        }
        return count;
    }

    @Override
    public void onReady(Runnable callback) {
        wake = callback;
    }

    @Override
    public void close() {
        wake = () -> {};
        chunks.forEach(ByteBuf::release);
        chunks.clear();
    }
}
