package dev.pjs.transport.netty.compression;

import dev.pjs.application.request.WeightedValue;
import io.netty.handler.codec.compression.Brotli;
import io.netty.handler.codec.compression.Zstd;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** The values of {@code Content-Encoding}. zstd and Brotli are offered only where their native libraries load. */
public enum ContentCoding {
    GZIP("gzip", true),
    ZSTD("zstd", Zstd.isAvailable()),
    BROTLI("br", Brotli.isAvailable()),
    IDENTITY("identity", true);

    /** A shorter body is not worth compressing. */
    public static final int MIN_BODY_BYTES = 1024;

    /** The order of preference for a body that is ready to be sent: the fastest and smallest first. */
    public static final List<ContentCoding> FOR_SIZE = List.of(ZSTD, BROTLI, GZIP, IDENTITY);

    /** The order of preference where a reader should cost little memory. */
    public static final List<ContentCoding> FOR_MEMORY = List.of(GZIP, ZSTD, BROTLI, IDENTITY);

    private final String token;
    final boolean available;

    ContentCoding(String token, boolean available) {
        this.token = token;
        this.available = available;
    }

    /** The name in {@code Content-Encoding}. */
    public String token() {
        return token;
    }

    /**
     * The codings to try for an {@code Accept-Encoding} header, by weight and then by preference. The list is empty if the
     * client prefers no compression.
     */
    static List<ContentCoding> negotiate(String accepted, List<ContentCoding> preference) {
        Map<String, Integer> weights = weights(accepted);
        List<ContentCoding> codings = new ArrayList<>(preference);
        codings.removeIf(coding -> coding != IDENTITY && (!coding.available || coding.weightIn(weights) == 0));
        // A client that only says "*" is more likely to decode gzip than a newer coding.
        codings.sort(Comparator.<ContentCoding>comparingInt(coding -> -coding.weightIn(weights))
                .thenComparing(coding -> coding != GZIP && !weights.containsKey(coding.token)));
        return codings.subList(0, codings.indexOf(IDENTITY));
    }

    public boolean isAccepted(String accepted) {
        return weightIn(weights(accepted)) > 0;
    }

    /** Whether {@link #newBestCompressor} saves enough to be worth its time. gzip's best level saves about 2%. */
    public boolean gainsFromEffort() {
        return this == ZSTD || this == BROTLI;
    }

    /** A slow compressor with tens of megabytes of tables, which {@code compression_memory} does not count. */
    public Compressor newBestCompressor(long bodyBytes) {
        return newCompressor(Effort.BEST, bodyBytes);
    }

    /** The uncompressed bytes of a body in this coding. */
    public InputStream decode(InputStream coded) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(coded);
            case ZSTD -> ZstdCompressor.decode(coded);
            case BROTLI -> BrotliCompressor.decode(coded);
            case IDENTITY -> coded;
        };
    }

    /** About how many bytes a compressor holds between batches. */
    int footprint(long bodyBytes) {
        return switch (this) {
            case GZIP -> GzipCompressor.WINDOW + (1 << 10);
            case ZSTD -> ZstdCompressor.footprint(bodyBytes);
            case BROTLI -> BrotliCompressor.FOOTPRINT;
            case IDENTITY -> 0;
        };
    }

    /** The size is an estimate, which chooses the window. A body of any size can be compressed. */
    Compressor newCompressor(Effort effort, long bodyBytes) {
        return switch (this) {
            case GZIP -> new GzipCompressor(effort == Effort.FASTEST);
            case ZSTD -> new ZstdCompressor(effort, bodyBytes);
            case BROTLI -> new BrotliCompressor(effort, bodyBytes);
            case IDENTITY -> (batch, last) -> batch;
        };
    }

    private int weightIn(Map<String, Integer> weights) {
        return weights.getOrDefault(token, this == IDENTITY ? 0 : weights.getOrDefault("*", 0));
    }

    private static Map<String, Integer> weights(String accepted) {
        Map<String, Integer> weights = new HashMap<>();
        WeightedValue.parseAll(accepted).forEach(item -> weights.put(item.value(), item.thousandths()));
        return weights;
    }
}
