package dev.pjs.transport.netty.upload;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.ByteBlocks;
import dev.pjs.transport.netty.http.BodyDecompressor;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.util.Locale;

/** Collects a body on the event loop, within its limits, and decompresses it on a worker. */
public final class RequestBody {
    /** The media types that may be JSON. The form type is included because {@code curl -d} sends it by default. */
    private static final String TYPES =
            "|application/(.*\\+)?json|text/(plain|json)|application/(octet-stream|x-www-form-urlencoded)";

    private final Settings settings;
    private final UploadThrottle throttle;
    private final BodyDecompressor decompressor;

    /** The {@code Content-Length}, or -1 if there is none. */
    private final long declared;

    private final ByteBlocks arrived = new ByteBlocks();

    /** Throws a {@link Problem} if the headers alone are reason to refuse. */
    public RequestBody(HttpRequest request, Settings settings, UploadThrottle throttle) {
        this.settings = settings;
        this.throttle = throttle;
        this.decompressor = BodyDecompressor.of(request.headers());
        String type = request.headers()
                .get("Content-Type", "")
                .split(";", 2)[0]
                .strip()
                .toLowerCase(Locale.ROOT);
        if (!type.matches(TYPES)) {
            throw new Problem(
                    415, "unsupported_media_type", "Content-Type: '" + type + "' (expected application/json)");
        } else if (!decompressor.isSupported()) {
            throw new Problem(
                    415,
                    "unsupported_media_type",
                    "Content-Encoding: '" + decompressor.coding() + "' (expected gzip or deflate)");
        }
        this.declared = HttpUtil.getContentLength(request, -1L);
        admit(declared);
    }

    public static boolean isExpectedFor(HttpMethod method) {
        return method.equals(HttpMethod.POST) || method.equals(HttpMethod.PUT) || method.equals(HttpMethod.PATCH);
    }

    public void add(ByteBuf content, boolean last) {
        long length = (long) arrived.length() + content.readableBytes();
        if (length > declared) {
            admit(length);
        }
        arrived.add(content);
        // With no Content-Length, assume that as many bytes again will come.
        throttle.arrived(content.readableBytes(), last ? 0 : length > declared ? length : declared - length);
    }

    /** Waits for memory to index the body, and returns it decompressed. Call it once, on a worker. */
    public byte[] take() {
        try {
            int length = decompressor.length(arrived, this::admit);
            // An uncompressed body's blocks are freed once they are copied, so their size is not reserved again.
            throttle.memory().begin(length, Estimate.toUnwrap(length) - (decompressor.isNeeded() ? 0 : length));
            return decompressor.read(arrived, length);
        } catch (IOException corrupt) {
            throw Problem.badRequest("the body is not valid " + decompressor.coding() + ", or is cut short");
        } finally {
            arrived.clear();
        }
    }

    private void admit(long length) {
        if (length > settings.get(Setting.MAX_BODY_BYTES)) {
            throw settings.exceeded(Setting.MAX_BODY_BYTES, "the request body has too many bytes");
        }
        throttle.memory().admit(length);
    }
}
