package dev.pjs.transport.netty;

import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Undoes the content coding of a body that has been collected. That takes a while, so it is for workers. */
record Inflation(String coding) {

    static Inflation of(HttpHeaders headers) {
        String coding = String.join(",", HopByHop.items(headers, "Content-Encoding"));
        return new Inflation(coding.isEmpty() ? "identity" : coding.toLowerCase(Locale.ROOT));
    }

    boolean isPossible() {
        return coding.matches("identity|gzip|x-gzip|deflate");
    }

    boolean isNeeded() {
        return !coding.equals("identity");
    }

    /** Inflates the body once without keeping it, so that one which is too large costs no memory. The check may throw. */
    int length(Blocks body, IntConsumer checkLength) throws IOException {
        if (!isNeeded()) {
            return body.length();
        }
        int length = 0;
        try (InputStream in = open(body)) {
            byte[] piece = new byte[32 << 10];
            for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
                length += count;
                checkLength.accept(length);
            }
        }
        return length;
    }

    byte[] read(Blocks body, int length) throws IOException {
        byte[] whole = new byte[length];
        try (InputStream in = open(body)) {
            in.readNBytes(whole, 0, length);
        }
        return whole;
    }

    private InputStream open(Blocks body) throws IOException {
        return switch (coding) {
            case "identity" -> body.open();
            case "deflate" -> new InflaterInputStream(body.open());
            default -> new GZIPInputStream(body.open(), 8192);
        };
    }
}
