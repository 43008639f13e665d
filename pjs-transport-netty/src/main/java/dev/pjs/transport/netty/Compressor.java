package dev.pjs.transport.netty;

import io.netty.handler.codec.compression.Brotli;
import io.netty.handler.codec.compression.BrotliMode;
import io.netty.handler.codec.compression.CompressionOptions;
import io.netty.handler.codec.compression.StandardCompressionOptions;
import io.netty.handler.codec.compression.Zstd;
import io.netty.handler.codec.http.HttpContentCompressor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** gzip, and brotli and zstd where their native code loads. Each flushes with every piece, so that nothing is held back. */
final class Compressor extends HttpContentCompressor {
    private static final int SHORTEST = 1024;
    private static final CompressionOptions[] CODINGS = codings();

    private final Pacer pacer;

    Compressor(Pacer pacer) {
        super(SHORTEST, CODINGS);
        this.pacer = pacer;
    }

    /** On the demo's link all contenders get gzip, which is what a WebSocket has. */
    @Override
    protected @Nullable String determineEncoding(String accepted) {
        return super.determineEncoding(pacer.isPacing() ? accepted.replaceAll("\\b(br|zstd)\\b", "other") : accepted);
    }

    private static CompressionOptions[] codings() {
        List<CompressionOptions> codings = new ArrayList<>(List.of(StandardCompressionOptions.gzip(5, 15, 8)));
        if (Brotli.isAvailable()) {
            // A window of 256 KiB, where the default would cost each reader 4 MiB.
            codings.add(StandardCompressionOptions.brotli(4, 18, BrotliMode.TEXT));
        }
        if (Zstd.isAvailable()) {
            codings.add(StandardCompressionOptions.zstd());
        }
        return codings.toArray(CompressionOptions[]::new);
    }
}
