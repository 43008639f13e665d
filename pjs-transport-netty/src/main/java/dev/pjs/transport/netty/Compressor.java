package dev.pjs.transport.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.compression.Brotli;
import io.netty.handler.codec.compression.BrotliMode;
import io.netty.handler.codec.compression.CompressionOptions;
import io.netty.handler.codec.compression.StandardCompressionOptions;
import io.netty.handler.codec.compression.Zstd;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpContentCompressor;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** gzip, and zstd and brotli where their native code loads. Each flushes with every piece, so that nothing is held back. */
final class Compressor extends HttpContentCompressor {
    private static final int SHORTEST = 1024;

    /**
     * In the order that settles equal weights. Flushed this often, gzip is no larger than the others, takes least memory for
     * each reader, and is the one that every client decodes as it arrives.
     */
    private static final Map<String, CompressionOptions> CODINGS = new LinkedHashMap<>();

    static {
        CODINGS.put("gzip", StandardCompressionOptions.gzip(5, 15, 8));
        if (Zstd.isAvailable()) {
            CODINGS.put("zstd", StandardCompressionOptions.zstd());
        }
        if (Brotli.isAvailable()) {
            // A window of 256 KiB, where the default would cost each reader 4 MiB.
            CODINGS.put("br", StandardCompressionOptions.brotli(4, 18, BrotliMode.TEXT));
        }
    }

    /** The head of a response that is to be left as it is. */
    static final class Exempt extends DefaultHttpResponse {
        Exempt(HttpResponse head) {
            super(head.protocolVersion(), head.status(), head.headers());
        }
    }

    @Override
    protected @Nullable Result beginEncode(HttpResponse head, String accepted) throws Exception {
        return head instanceof Exempt ? null : super.beginEncode(head, accepted);
    }

    Compressor() {
        super(SHORTEST, CODINGS.values().toArray(CompressionOptions[]::new));
    }

    @Override
    protected @Nullable String determineEncoding(String accepted) {
        Map<String, Double> weights = new HashMap<>();
        for (String item : accepted.toLowerCase(Locale.ROOT).replace(" ", "").split(",", 32)) {
            String[] parts = item.split(";q=", 2);
            weights.put(
                    parts[0],
                    parts.length == 1 ? 1 : parts[1].matches("[01](\\.[0-9]*)?") ? Double.parseDouble(parts[1]) : 0);
        }
        String best = null;
        double highest = 0;
        for (String coding : CODINGS.keySet()) {
            double weight = weights.getOrDefault(coding, weights.getOrDefault("*", 0.0));
            if (weight > highest) {
                best = coding;
                highest = weight;
            }
        }
        return highest >= weights.getOrDefault("identity", 0.0) ? best : null;
    }

    /** Netty compresses nothing for HTTP/1.0, which is what many proxies speak. There, closing the connection ends the body. */
    @Override
    protected void encode(ChannelHandlerContext context, HttpObject message, List<Object> out) throws Exception {
        if (!(message instanceof HttpResponse head && head.protocolVersion().equals(HttpVersion.HTTP_1_0))) {
            super.encode(context, message, out);
            return;
        }
        super.encode(context, head.setProtocolVersion(HttpVersion.HTTP_1_1), out);
        HttpUtil.setTransferEncodingChunked(
                ((HttpResponse) out.get(0)).setProtocolVersion(HttpVersion.HTTP_1_0), false);
    }
}
