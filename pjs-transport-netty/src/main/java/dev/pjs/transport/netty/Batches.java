package dev.pjs.transport.netty;

import io.netty.channel.EventLoop;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How much one reader may write in a turn. A large batch saves system calls, but every other connection of its event loop
 * waits for it, and a slow reader holds it in memory. So batches shrink as either becomes scarce.
 */
final class Batches {
    private static final int LARGEST = 256 << 10;

    /** What the readers that are waiting for one event loop share among them. */
    private static final int ROUND = 4 << 20;

    /** Direct memory is limited for the whole process, by default to the size of the heap. */
    private static final long MOST_HELD = Runtime.getRuntime().maxMemory() / 16;

    private static final AtomicLong HELD = new AtomicLong();

    private Batches() {}

    /** Counts bytes that begin to wait for a reader or, if negative, that have ceased to. */
    static void held(long bytes) {
        HELD.addAndGet(bytes);
    }

    static int limit(EventLoop loop) {
        return limit(loop, LARGEST);
    }

    /** Bytes that are shared need no copy and no buffer, so a reader may take more of them in a turn. */
    static int limitIfShared(EventLoop loop) {
        return limit(loop, ROUND / 2);
    }

    private static int limit(EventLoop loop, int largest) {
        int waiting = Turnstile.crowd(loop);
        return HELD.get() > MOST_HELD
                ? ChannelLink.PIECE
                : Math.max(ChannelLink.PIECE, Math.min(largest, ROUND / (waiting + 1)));
    }
}
