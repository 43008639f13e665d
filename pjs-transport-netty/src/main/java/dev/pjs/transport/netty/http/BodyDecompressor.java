package dev.pjs.transport.netty.http;

import dev.pjs.transport.netty.channel.ByteBlocks;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Decompresses a body that has been received in full. This is slow, so call it on a worker. */
public record BodyDecompressor(String coding) {

    public static BodyDecompressor of(HttpHeaders headers) {
        String coding = String.join(",", HeaderFields.items(headers, "Content-Encoding"));
        return new BodyDecompressor(coding.isEmpty() ? "identity" : coding.toLowerCase(Locale.ROOT));
    }

    public boolean isSupported() {
        return coding.matches("identity|gzip|x-gzip|deflate");
    }

    public boolean isNeeded() {
        return !coding.equals("identity");
    }

    /**
     * Measures the decompressed length without keeping the bytes, so that an oversized body costs no memory.
     * {@code checkLength} sees the running total, and throws to stop.
     */
    public int length(ByteBlocks body, IntConsumer checkLength) throws IOException {
        if (!isNeeded()) {
            return body.length();
        }
        int length = 0;
        try (InputStream in = open(body)) {
            byte[] chunk = new byte[32 << 10];
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                length += count;
                checkLength.accept(length);
            }
        }
        return length;
    }

    public byte[] read(ByteBlocks body, int length) throws IOException {
        byte[] whole = new byte[length];
        try (InputStream in = open(body)) {
            in.readNBytes(whole, 0, length);
        }
        return whole;
    }

    private InputStream open(ByteBlocks body) throws IOException {
        return switch (coding) {
            case "identity" -> body.open();
            case "deflate" -> new InflaterInputStream(body.open());
            default -> new GZIPInputStream(body.open(), 8192);
        };
    }
}
