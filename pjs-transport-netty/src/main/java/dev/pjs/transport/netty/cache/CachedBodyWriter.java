package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.compression.Compressor;
import dev.pjs.transport.netty.compression.ContentCoding;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32;

/**
 * Fills a {@link CachedBody} by compressing its content. Each segment is a separate task, so that a large document does
 * not delay others.
 */
public final class CachedBodyWriter implements Runnable {
    /** Segments start small, because the first client waits for the first one, and then double to compress better. */
    private static final int FIRST_SEGMENT_BYTES = 16 << 10;

    private static final int MAX_SEGMENT_BYTES = 2 << 20;

    /** A client who resumes can join a gzip body only where a segment begins. gzip gains little from longer ones. */
    private static final int MAX_RESUMABLE_SEGMENT_BYTES = 64 << 10;

    private final CacheableContent content;
    private final Compressor compressor;
    private final CachedBody body;
    private final Executor threads;
    private final Runnable onEnd;
    private final int maxSegmentBytes;
    private final LongStream.Builder frameOffsets = LongStream.builder();
    private final IntStream.Builder checksumsBefore = IntStream.builder();
    private final CRC32 checksum = new CRC32();
    private int frames;
    private int segmentBytes = FIRST_SEGMENT_BYTES;

    public CachedBodyWriter(
            CacheableContent content,
            ContentCoding coding,
            Compressor compressor,
            CachedBody body,
            Executor threads,
            Runnable onEnd) {
        this.content = content;
        this.compressor = compressor;
        this.body = body;
        this.threads = threads;
        this.onEnd = onEnd;
        maxSegmentBytes =
                coding == ContentCoding.GZIP && content.isResumable() ? MAX_RESUMABLE_SEGMENT_BYTES : MAX_SEGMENT_BYTES;
    }

    @Override
    public void run() {
        try {
            body.add(nextSegment());
            if (!content.isExhausted()) {
                segmentBytes = Math.min(2 * segmentBytes, maxSegmentBytes);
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
            long start = body.plainBytes();
            frames = 0;
            content.writeNext(plain, segmentBytes, offset -> {
                frameOffsets.add(start + offset);
                frames++;
            });
            checksumsBefore.add((int) checksum.getValue());
            checksum.update(plain.nioBuffer());
            boolean last = content.isExhausted();
            if (last) {
                body.index(
                        frameOffsets.build().toArray(), checksumsBefore.build().toArray());
            }
            int plainBytes = plain.readableBytes();
            return CachedBody.Segment.copyOf(compressor.compress(plain.retain(), last), frames, plainBytes, last);
        } finally {
            plain.release();
        }
    }
}
