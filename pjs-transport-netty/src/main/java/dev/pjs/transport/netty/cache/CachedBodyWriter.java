package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.compression.Compressor;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.concurrent.Executor;

/**
 * Fills a {@link CachedBody} by compressing its content. Each segment is a separate task, so that a large document does
 * not delay others.
 */
public final class CachedBodyWriter implements Runnable {
    /** Segments start small, because the first client waits for the first one, and then double to compress better. */
    private static final int FIRST_SEGMENT_BYTES = 16 << 10;

    private static final int MAX_SEGMENT_BYTES = 2 << 20;

    private final CacheableContent content;
    private final Compressor compressor;
    private final CachedBody body;
    private final Executor threads;
    private final Runnable onEnd;
    private int segmentBytes = FIRST_SEGMENT_BYTES;

    public CachedBodyWriter(
            CacheableContent content, Compressor compressor, CachedBody body, Executor threads, Runnable onEnd) {
        this.content = content;
        this.compressor = compressor;
        this.body = body;
        this.threads = threads;
        this.onEnd = onEnd;
    }

    @Override
    public void run() {
        try {
            body.add(nextSegment());
            if (!content.isExhausted()) {
                segmentBytes = Math.min(2 * segmentBytes, MAX_SEGMENT_BYTES);
                threads.execute(this);
                return;
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            body.fail(Problem.of(failure));
        }
        compressor.close();
        onEnd.run();
    }

    private CachedBody.Segment nextSegment() {
        ByteBuf plain = ByteBufAllocator.DEFAULT.directBuffer(segmentBytes);
        try {
            int frames = content.writeNext(plain, segmentBytes);
            int plainBytes = plain.readableBytes();
            ByteBuf coded = compressor.compress(plain.retain(), content.isExhausted());
            try {
                // Copy to an unpooled buffer of the exact size: a pooled one would not return its memory on eviction.
                ByteBuf kept = Unpooled.directBuffer(coded.readableBytes()).writeBytes(coded);
                return new CachedBody.Segment(kept, frames, plainBytes, content.isExhausted());
            } finally {
                coded.release();
            }
        } finally {
            plain.release();
        }
    }
}
