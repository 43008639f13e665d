package dev.pjs.transport.netty.flow;

import io.netty.channel.EventLoop;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How many bytes one response may write before it yields. A large batch saves system calls, but delays the other
 * connections of its event loop, and stays in memory while a slow client reads it. So batches shrink when the loop is
 * busy or much is buffered.
 */
final class BatchLimits {
    private static final int MAX_BATCH_BYTES = 256 << 10;

    /** Divided among all the responses that are waiting for one event loop. */
    private static final int BYTES_PER_ROUND = 4 << 20;

    /**
     * Above this total, batches drop to the minimum. The JVM limits direct memory, by default to the size of the heap.
     */
    private static final long MAX_BUFFERED_BYTES = Runtime.getRuntime().maxMemory() / 16;

    private static final AtomicLong BUFFERED_BYTES = new AtomicLong();

    private BatchLimits() {}

    /** Adjusts the process-wide count of bytes that are buffered for clients. Negative when they have been sent. */
    static void addBuffered(long bytes) {
        BUFFERED_BYTES.addAndGet(bytes);
    }

    static int limit(EventLoop loop) {
        return limit(loop, MAX_BATCH_BYTES);
    }

    /** The limit for cached bytes. It is higher, because they are sent without a copy or a buffer. */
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
