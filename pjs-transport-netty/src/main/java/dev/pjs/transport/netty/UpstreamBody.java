package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What has arrived of an upstream's body and has not been taken. Used on the event loop. */
final class UpstreamBody implements ByteSource {
    /** The upstream is not read while this much waits. */
    private static final int ENOUGH = 32 << 10;

    private final Queue<ByteBuf> pieces = new ArrayDeque<>();
    private final Runnable onRoom;
    private Runnable wake = () -> {};
    private @Nullable Problem failure;
    private int waiting;
    private boolean ended;

    UpstreamBody(Runnable onRoom) {
        this.onRoom = onRoom;
    }

    boolean isFull() {
        return waiting >= ENOUGH;
    }

    /** Takes the piece over. */
    void add(ByteBuf piece, boolean last) {
        ended = last;
        waiting += piece.readableBytes();
        if (piece.isReadable()) {
            pieces.add(piece);
        } else {
            piece.release();
        }
        wake.run();
    }

    /** Takes effect after what has arrived. */
    void fail(Problem problem) {
        failure = problem;
        wake.run();
    }

    @Override
    public int poll(ByteBuffer into) {
        ByteBuf piece = pieces.peek();
        if (piece == null && failure != null) {
            throw failure;
        } else if (piece == null) {
            return ended ? END : 0;
        }
        int count = Math.min(piece.readableBytes(), into.remaining());
        piece.readBytes(into.slice(into.position(), count));
        into.position(into.position() + count);
        if (!piece.isReadable()) {
            pieces.remove().release();
        }
        boolean wasFull = isFull();
        waiting -= count;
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
        pieces.forEach(ByteBuf::release);
        pieces.clear();
    }
}
