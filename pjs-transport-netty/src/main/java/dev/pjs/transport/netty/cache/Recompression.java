package dev.pjs.transport.netty.cache;

import dev.pjs.transport.netty.cache.CachedBody.Segment;
import dev.pjs.transport.netty.compression.Compressor;
import dev.pjs.transport.netty.compression.ContentCoding;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Compresses a cached body again, harder. It decodes the body, so it holds no document, and it flushes where the
 * segments ended before, so the urgent frames still decode by themselves.
 */
final class Recompression {
    private Recompression() {}

    /** The new body, or null if it is no smaller. Before each segment it asks whether to go on, and else returns null. */
    static @Nullable CachedBody of(CachedBody body, ContentCoding coding, BooleanSupplier wanted) throws IOException {
        List<Segment> segments = body.segments();
        List<ByteBufInputStream> coded = segments.stream()
                .map(segment -> new ByteBufInputStream(segment.bytes().duplicate()))
                .toList();
        CachedBody smaller = new CachedBody();
        boolean kept = false;
        try (InputStream plain = coding.decode(new SequenceInputStream(Collections.enumeration(coded)));
                Compressor compressor = coding.newBestCompressor(body.plainBytes())) {
            for (Segment old : segments) {
                if (!wanted.getAsBoolean() || smaller.footprint() >= body.footprint()) {
                    return null;
                }
                ByteBuf bytes = Unpooled.wrappedBuffer(plain.readNBytes(old.plainBytes()));
                if (bytes.readableBytes() < old.plainBytes()) {
                    throw new IOException("the cached body ends early");
                }
                smaller.add(Segment.copyOf(
                        compressor.compress(bytes, old.last()), old.frames(), old.plainBytes(), old.last()));
            }
            kept = smaller.size().orElseThrow() < body.size().orElseThrow();
            return kept ? smaller : null;
        } finally {
            if (!kept) {
                smaller.release();
            }
        }
    }
}
