package dev.pjs.transport.netty.access;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs one line for each request. Queries, headers and whole session ids are left out, because they can be credentials.
 */
public final class AccessLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.pjs.access");
    private static final Pattern REQUEST_ID = Pattern.compile("[\\w.:-]{1,64}");
    private static final Pattern SESSION_ID = Pattern.compile("(?<=sess_\\w{6})\\w+");
    private static final Pattern UNPRINTABLE = Pattern.compile("[^!-~]");
    private static final int MAX_PATH_LENGTH = 300;

    private final Settings settings;
    private final ServerMetrics metrics;

    public AccessLog(Settings settings, ServerMetrics metrics) {
        this.settings = settings;
        this.metrics = metrics;
    }

    /** The client's {@code X-Request-Id} if it is safe to log, or else a random id. */
    public static String requestId(HttpHeaders headers) {
        String given = headers.get("X-Request-Id");
        return given != null && REQUEST_ID.matcher(given).matches()
                ? given
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    /** Counts a finished request in the metrics, and logs it if {@code access_log} is on. */
    public void record(
            String routeName,
            String id,
            String client,
            HttpRequest request,
            int status,
            long bytes,
            long nanos,
            boolean completed) {
        metrics.requestEnded(routeName, status);
        if (!settings.get(Setting.ACCESS_LOG)) {
            return;
        }
        String path = request.uri().split("\\?", 2)[0];
        String line = request.method() + ":" + path.substring(0, Math.min(path.length(), MAX_PATH_LENGTH));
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
                completed ? "" : " aborted");
    }
}
