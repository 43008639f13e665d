package dev.pjs.transport.netty.compression;

import dev.pjs.application.request.WeightedValue;
import io.netty.handler.codec.compression.Brotli;
import io.netty.handler.codec.compression.BrotliEncoder;
import io.netty.handler.codec.compression.BrotliMode;
import io.netty.handler.codec.compression.StandardCompressionOptions;
import io.netty.handler.codec.compression.Zstd;
import io.netty.handler.codec.compression.ZstdEncoder;
import java.util.HashMap;
import java.util.Map;

/**
 * The values of {@code Content-Encoding}, in order of preference when a client weights them equally. gzip is first
 * because it needs the least memory per response, and every client decodes it incrementally. zstd and Brotli are
 * offered only where their native libraries load.
 */
public enum ContentCoding {
    GZIP("gzip", true, GzipCompressor.WINDOW + (1 << 10)),
    ZSTD("zstd", Zstd.isAvailable(), 128 << 10),
    BROTLI("br", Brotli.isAvailable(), 2 << 20),
    IDENTITY("identity", true, 0);

    /** A shorter body is not worth compressing. */
    public static final int MIN_BODY_BYTES = 1024;

    private final String token;
    final boolean available;

    /** About how many bytes a compressor holds between batches. */
    final int footprint;

    ContentCoding(String token, boolean available, int footprint) {
        this.token = token;
        this.available = available;
        this.footprint = footprint;
    }

    /** The name in {@code Content-Encoding}. */
    public String token() {
        return token;
    }

    /** The best for an {@code Accept-Encoding} header. */
    public static ContentCoding negotiate(String accepted) {
        Map<String, Integer> weights = weights(accepted);
        ContentCoding best = IDENTITY;
        int highest = 0;
        for (ContentCoding coding : values()) {
            int weight = coding.weightIn(weights);
            if (coding.available && weight > highest) {
                best = coding;
                highest = weight;
            }
        }
        return best;
    }

    public boolean isAccepted(String accepted) {
        return weightIn(weights(accepted)) > 0;
    }

    private int weightIn(Map<String, Integer> weights) {
        return weights.getOrDefault(token, this == IDENTITY ? 0 : weights.getOrDefault("*", 0));
    }

    private static Map<String, Integer> weights(String accepted) {
        Map<String, Integer> weights = new HashMap<>();
        WeightedValue.parseAll(accepted).forEach(item -> weights.put(item.value(), item.thousandths()));
        return weights;
    }

    /** Creates a compressor. {@code fastest} selects the lowest level, for a server under load. */
    Compressor newCompressor(boolean fastest) {
        return switch (this) {
            case GZIP -> new GzipCompressor(fastest);
            case ZSTD -> new EmbeddedCompressor(fastest ? new ZstdEncoder(1) : new ZstdEncoder());
            // A window of 256 KiB, where the default would cost each reader 4 MiB.
            case BROTLI ->
                new EmbeddedCompressor(
                        new BrotliEncoder(StandardCompressionOptions.brotli(fastest ? 1 : 4, 18, BrotliMode.TEXT)));
            case IDENTITY -> (batch, last) -> batch;
        };
    }
}
