package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * gzip (RFC 1952) without a deflater per response. Deflate refers back at most 32 KiB, so only that window is kept
 * between batches; zlib's own state is eight times as large. Each batch uses its thread's deflater, with the window as
 * dictionary.
 */
public final class GzipCompressor implements Compressor {
    static final int WINDOW = 32 << 10;

    private static final byte[] HEADER = {0x1f, (byte) 0x8b, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, (byte) 0xff};
    private static final ThreadLocal<Deflater> DEFLATERS = ThreadLocal.withInitial(() -> new Deflater(6, true));
    private static final ThreadLocal<Deflater> FAST_DEFLATERS = ThreadLocal.withInitial(() -> new Deflater(1, true));

    private final boolean fastest;
    private final CRC32 checksum = new CRC32();
    private byte[] window = {};
    private boolean begun;
    private long size;

    public GzipCompressor(boolean fastest) {
        this.fastest = fastest;
    }

    @Override
    public ByteBuf compress(ByteBuf batch, boolean last) {
        Deflater deflater = (fastest ? FAST_DEFLATERS : DEFLATERS).get();
        ByteBuf out = ByteBufAllocator.DEFAULT.directBuffer(0);
        try {
            out.ensureWritable(batch.readableBytes() / 4).writeBytes(HEADER, 0, begun ? 0 : HEADER.length);
            begun = true;
            deflater.setDictionary(window);
            for (ByteBuffer part : batch.nioBuffers()) {
                size += part.remaining();
                checksum.update(part.duplicate());
                deflater.setInput(part);
                while (!deflater.needsInput()) {
                    deflate(deflater, out, Deflater.NO_FLUSH);
                }
            }
            if (last) {
                deflater.finish();
            } else {
                slideWindow(batch);
            }
            do {
                deflate(deflater, out, Deflater.SYNC_FLUSH);
            } while (last ? !deflater.finished() : !out.isWritable());
            return (last ? out.writeIntLE((int) checksum.getValue()).writeIntLE((int) size) : out).retain();
        } finally {
            deflater.reset();
            batch.release();
            out.release();
        }
    }

    private static void deflate(Deflater deflater, ByteBuf out, int flush) {
        out.ensureWritable(64);
        int count = deflater.deflate(out.nioBuffer(out.writerIndex(), out.writableBytes()), flush);
        out.writerIndex(out.writerIndex() + count);
    }

    private void slideWindow(ByteBuf batch) {
        int fresh = Math.min(batch.readableBytes(), WINDOW);
        int kept = Math.min(window.length, WINDOW - fresh);
        byte[] next = kept + fresh == window.length ? window : new byte[kept + fresh];
        System.arraycopy(window, window.length - kept, next, 0, kept);
        batch.getBytes(batch.writerIndex() - fresh, next, kept, fresh);
        window = next;
    }
}
