package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Collects a body on the event loop, within its limits, and decompresses it on a worker. */
final class RequestBody {
    /** Whatever could be JSON. The form type is there because {@code curl -d} sends it. */
    private static final String TYPES =
            "|application/(.*\\+)?json|text/(plain|json)|application/(octet-stream|x-www-form-urlencoded)";

    private final Settings settings;
    private final UploadBudget.Share share;
    private final String encoding;
    private byte[] bytes = {};
    private int length;

    /** Throws a {@link Problem} if the headers alone are reason to refuse. */
    RequestBody(HttpRequest request, Settings settings, UploadBudget.Share share) {
        this.settings = settings;
        this.share = share;
        this.encoding =
                request.headers().get("Content-Encoding", "identity").strip().toLowerCase(Locale.ROOT);
        String type = request.headers()
                .get("Content-Type", "")
                .split(";", 2)[0]
                .strip()
                .toLowerCase(Locale.ROOT);
        if (!type.matches(TYPES)) {
            throw new Problem(
                    415, "unsupported_media_type", "Content-Type: '" + type + "' (expected application/json)");
        } else if (!encoding.matches("identity|gzip|x-gzip|deflate")) {
            throw new Problem(
                    415, "unsupported_media_type", "Content-Encoding: '" + encoding + "' (expected gzip or deflate)");
        }
        reserve(HttpUtil.getContentLength(request, 0L));
    }

    void add(ByteBuf content) {
        int count = content.readableBytes();
        reserve((long) length + count);
        content.getBytes(content.readerIndex(), bytes, length, count);
        length += count;
    }

    /** The whole body, decompressed. This object lets go of it. */
    byte[] take() {
        if (!encoding.equals("identity")) {
            inflate(new ByteArrayInputStream(bytes, 0, length));
        }
        byte[] whole = length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
        bytes = new byte[0];
        return whole;
    }

    private void inflate(InputStream compressed) {
        bytes = new byte[0];
        length = 0;
        try (InputStream in = encoding.equals("deflate")
                ? new InflaterInputStream(compressed)
                : new GZIPInputStream(compressed, 8192)) {
            byte[] piece = new byte[32 << 10];
            for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
                add(Unpooled.wrappedBuffer(piece, 0, count));
            }
        } catch (IOException corrupt) {
            throw Problem.badRequest("the body is not valid " + encoding + ", or is cut short");
        }
    }

    private void reserve(long wanted) {
        int most = settings.get(Setting.MAX_BODY_BYTES);
        if (wanted > most) {
            throw settings.exceeded(Setting.MAX_BODY_BYTES, "the request body has too many bytes");
        } else if (wanted > bytes.length) {
            int capacity = (int) Math.min(most, Math.max(wanted, 2L * bytes.length));
            share.grow((long) capacity - bytes.length);
            bytes = Arrays.copyOf(bytes, capacity);
        }
    }
}
