package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Collects a body on the event loop, within its limits, and decompresses it on a worker. */
final class RequestBody {
    /** Whatever could be JSON. The form type is there because {@code curl -d} sends it. */
    private static final String TYPES =
            "|application/(.*\\+)?json|text/(plain|json)|application/(octet-stream|x-www-form-urlencoded)";

    private final Settings settings;
    private final Intake intake;
    private final String encoding;

    /** Negative if the request does not say. */
    private final long declared;

    private final Blocks arrived = new Blocks();

    /** Throws a {@link Problem} if the headers alone are reason to refuse. */
    RequestBody(HttpRequest request, Settings settings, Intake intake) {
        this.settings = settings;
        this.intake = intake;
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
        this.declared = HttpUtil.getContentLength(request, -1L);
        admit(declared);
    }

    static boolean isTakenBy(HttpMethod method) {
        return method.equals(HttpMethod.POST) || method.equals(HttpMethod.PUT) || method.equals(HttpMethod.PATCH);
    }

    void add(ByteBuf content, boolean last) {
        long length = (long) arrived.length() + content.readableBytes();
        if (length > declared) {
            admit(length);
        }
        arrived.add(content);
        // A body of unknown length is taken to be half there.
        intake.arrived(content.readableBytes(), last ? 0 : length > declared ? length : declared - length);
    }

    /** The whole body, decompressed, once there is memory to index it. This object lets go of it. */
    byte[] take() {
        try {
            boolean plain = encoding.equals("identity");
            int length = plain ? arrived.length() : inflatedLength();
            // What has arrived of a plain body is given up for the array, so that much is there already.
            intake.job().begin(length, Estimate.toUnwrap(length) - (plain ? length : 0));
            byte[] whole = new byte[length];
            try (InputStream in = open()) {
                in.readNBytes(whole, 0, length);
            }
            return whole;
        } catch (IOException corrupt) {
            throw Problem.badRequest("the body is not valid " + encoding + ", or is cut short");
        } finally {
            arrived.clear();
        }
    }

    /** Inflates the body once without keeping it, so that one which is too large costs no memory. */
    private int inflatedLength() throws IOException {
        int length = 0;
        try (InputStream in = open()) {
            byte[] piece = new byte[32 << 10];
            for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
                length += count;
                admit(length);
            }
        }
        return length;
    }

    private InputStream open() throws IOException {
        return switch (encoding) {
            case "identity" -> arrived.open();
            case "deflate" -> new InflaterInputStream(arrived.open());
            default -> new GZIPInputStream(arrived.open(), 8192);
        };
    }

    private void admit(long length) {
        if (length > settings.get(Setting.MAX_BODY_BYTES)) {
            throw settings.exceeded(Setting.MAX_BODY_BYTES, "the request body has too many bytes");
        }
        intake.job().admit(length);
    }
}
