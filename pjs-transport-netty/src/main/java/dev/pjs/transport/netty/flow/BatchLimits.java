package dev.pjs.transport.netty.flow;

import io.netty.channel.EventLoop;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How much one reader may write in a turn. A large batch saves system calls, but every other connection of its event loop
 * waits for it, and a slow reader holds it in memory. So batches shrink as either becomes scarce.
 */
final class BatchLimits {
    private static final int MAX_BATCH_BYTES = 256 << 10;

    /** What the readers that are waiting for one event loop share among them. */
    private static final int BYTES_PER_ROUND = 4 << 20;

    /** Direct memory is limited for the whole process, by default to the size of the heap. */
    private static final long MAX_BUFFERED_BYTES = Runtime.getRuntime().maxMemory() / 16;

    private static final AtomicLong BUFFERED_BYTES = new AtomicLong();

    private BatchLimits() {}

    /** Counts bytes that begin to wait for a reader or, if negative, that have ceased to. */
    static void addBuffered(long bytes) {
        BUFFERED_BYTES.addAndGet(bytes);
    }

    static int limit(EventLoop loop) {
        return limit(loop, MAX_BATCH_BYTES);
    }

    /** Bytes that are shared need no copy and no buffer, so a reader may take more of them in a turn. */
    static int limitIfShared(EventLoop loop) {
        return limit(loop, BYTES_PER_ROUND / 2);
    }

    private static int limit(EventLoop loop, int max) {
        int waiting = EventLoopAdmission.backlog(loop);
        return BUFFERED_BYTES.get() > MAX_BUFFERED_BYTES
                ? ChannelLink.CHUNK_BYTES
                : Math.max(ChannelLink.CHUNK_BYTES, Math.min(max, BYTES_PER_ROUND / (waiting + 1)));
    }
}
