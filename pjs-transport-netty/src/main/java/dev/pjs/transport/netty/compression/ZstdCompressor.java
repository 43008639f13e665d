package dev.pjs.transport.netty.compression;

import com.github.luben.zstd.EndDirective;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * zstd (RFC 8878) as one frame for the whole body. Netty's encoder starts a frame for every 64 KiB, which loses all
 * history, and some clients decode only the first frame of a response.
 */
final class ZstdCompressor implements Compressor {
    private static final int MIN_WINDOW_LOG = 14;
    private static final int MAX_WINDOW_LOG = 20;

    /** 4 MiB. RFC 9659 allows HTTP 8 MB, and browsers reject more. */
    private static final int MAX_BEST_WINDOW_LOG = 22;

    private static final int MAX_BLOCK_BYTES = 128 << 10;

    /** A short body has little history to gain from, and needs level 6 to beat gzip. That costs it a millisecond or two. */
    private static final int MAX_SHORT_BODY_BYTES = 256 << 10;

    /** Level 19 takes about half a second for each megabyte. */
    private static final int MAX_LEVEL_19_BYTES = 16 << 20;

    private static final ByteBuffer NO_INPUT = ByteBuffer.allocateDirect(0);

    private final ZstdCompressCtx context = new ZstdCompressCtx();

    ZstdCompressor(Effort effort, long bodyBytes) {
        boolean best = effort == Effort.BEST;
        int window = Effort.windowLog(bodyBytes, MIN_WINDOW_LOG, best ? MAX_BEST_WINDOW_LOG : MAX_WINDOW_LOG);
        context.setLevel(level(effort, bodyBytes))
                .setWindowLog(window)
                .setHashLog(best ? Math.min(window, 20) : hashLog(window))
                .setChainLog(best ? Math.min(window + 1, 22) : hashLog(window) - 1);
    }

    /** The native memory of a compressor that is not {@code BEST}: its window, tables, and the buffers of one block. */
    static int footprint(long bodyBytes) {
        int window = Effort.windowLog(bodyBytes, MIN_WINDOW_LOG, MAX_WINDOW_LOG);
        return (1 << window) + (6 << hashLog(window)) + 6 * Math.min(1 << window, MAX_BLOCK_BYTES) + (48 << 10);
    }

    static InputStream decode(InputStream coded) throws IOException {
        return new ZstdInputStreamNoFinalizer(coded);
    }

    private static int hashLog(int windowLog) {
        return Math.min(windowLog - 2, 17);
    }

    private static int level(Effort effort, long bodyBytes) {
        return switch (effort) {
            case FASTEST -> 1;
            case NORMAL -> bodyBytes <= MAX_SHORT_BODY_BYTES ? 6 : 3;
            case BEST -> bodyBytes <= MAX_LEVEL_19_BYTES ? 19 : 12;
        };
    }

    @Override
    public ByteBuf compress(ByteBuf batch, boolean last) {
        return write(batch, last ? EndDirective.END : EndDirective.FLUSH);
    }

    @Override
    public ByteBuf append(ByteBuf batch) {
        return write(batch, EndDirective.CONTINUE);
    }

    @Override
    public void close() {
        context.close();
    }

    private ByteBuf write(ByteBuf batch, EndDirective end) {
        ByteBuf out = ByteBufAllocator.DEFAULT.directBuffer(0);
        try {
            out.ensureWritable(batch.readableBytes() / 4);
            for (ByteBuffer part : batch.nioBuffers()) {
                if (part.isDirect()) {
                    feed(part, out);
                } else {
                    feedCopy(part, out);
                }
            }
            boolean done = end == EndDirective.CONTINUE;
            while (!done) {
                done = step(NO_INPUT.duplicate(), out, end);
            }
            return out.retain();
        } finally {
            batch.release();
            out.release();
        }
    }

    private void feed(ByteBuffer direct, ByteBuf out) {
        while (direct.hasRemaining()) {
            step(direct, out, EndDirective.CONTINUE);
        }
    }

    private void feedCopy(ByteBuffer heap, ByteBuf out) {
        ByteBuf copy = ByteBufAllocator.DEFAULT.directBuffer(heap.remaining());
        try {
            feed(copy.writeBytes(heap).nioBuffer(), out);
        } finally {
            copy.release();
        }
    }

    /** Returns whether zstd has written all that the directive asks for. */
    private boolean step(ByteBuffer in, ByteBuf out, EndDirective end) {
        out.ensureWritable(256);
        ByteBuffer room = out.nioBuffer(out.writerIndex(), out.writableBytes());
        boolean done = context.compressDirectByteBufferStream(room, in, end);
        out.writerIndex(out.capacity() - room.remaining());
        return done;
    }
}
