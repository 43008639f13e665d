package dev.pjs.transport.netty.compression;

import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.compression.BrotliEncoder;
import io.netty.handler.codec.compression.BrotliMode;
import io.netty.handler.codec.compression.StandardCompressionOptions;
import java.io.IOException;
import java.io.InputStream;

/** Brotli (RFC 7932). Netty's encoder runs in an embedded channel, so that it can work off the event loop. */
final class BrotliCompressor implements Compressor {
    /** The native memory of a compressor that is not {@code BEST}. */
    static final int FOOTPRINT = 2 << 20;

    /** A window of 256 KiB, where the default would cost each reader 4 MiB. */
    private static final int WINDOW_LOG = 18;

    private static final int MAX_BEST_WINDOW_LOG = 21;

    /** Quality 10 takes about a second for each megabyte. */
    private static final int MAX_QUALITY_10_BYTES = 8 << 20;

    private final EmbeddedChannel channel;

    BrotliCompressor(Effort effort, long bodyBytes) {
        int quality = switch (effort) {
            case FASTEST -> 1;
            case NORMAL -> 4;
            case BEST -> bodyBytes <= MAX_QUALITY_10_BYTES ? 10 : 7;
        };
        int window = effort == Effort.BEST ? Effort.windowLog(bodyBytes, WINDOW_LOG, MAX_BEST_WINDOW_LOG) : WINDOW_LOG;
        channel = new EmbeddedChannel(
                new BrotliEncoder(StandardCompressionOptions.brotli(quality, window, BrotliMode.TEXT)));
    }

    static InputStream decode(InputStream coded) throws IOException {
        return new BrotliInputStream(coded);
    }

    @Override
    public ByteBuf compress(ByteBuf batch, boolean last) {
        channel.writeOutbound(batch);
        if (last) {
            channel.finish();
        }
        CompositeByteBuf all = channel.alloc().compositeBuffer(Integer.MAX_VALUE);
        for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
            all.addComponent(true, part);
        }
        return all;
    }

    @Override
    public void close() {
        channel.finishAndReleaseAll();
    }
}
