package dev.pjs.transport.netty;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One line for each request. It has no query, no header and no whole session id, since those give access. */
final class AccessLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.pjs.access");
    private static final Pattern REQUEST_ID = Pattern.compile("[\\w.:-]{1,64}");
    private static final Pattern SESSION_ID = Pattern.compile("(?<=sess_\\w{6})\\w+");
    private static final Pattern UNPRINTABLE = Pattern.compile("[^!-~]");
    private static final int LONGEST_PATH = 300;

    private AccessLog() {}

    /** The client's own id for the request, if it is harmless, or a new one. */
    static String requestId(HttpHeaders headers) {
        String given = headers.get("X-Request-Id");
        return given != null && REQUEST_ID.matcher(given).matches()
                ? given
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    static void write(
            String id, String client, HttpRequest request, int status, long bytes, long nanos, boolean whole) {
        String path = request.uri().split("\\?", 2)[0];
        String line = request.method() + ":" + path.substring(0, Math.min(path.length(), LONGEST_PATH));
        String safe =
                SESSION_ID.matcher(UNPRINTABLE.matcher(line).replaceAll("?")).replaceAll("...");
        LOG.info(
                "{} {} {} {} {}B {}ms{}",
                id,
                client,
                safe.replaceFirst(":", " "),
                status,
                bytes,
                nanos / 1_000_000,
                whole ? "" : " aborted");
    }
}
