package dev.pjs.transport.netty.access;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Logs one line for each request, and a warning with the cause of each that failed. Queries, headers and whole session
 * ids are left out, because they can be credentials.
 */
public final class AccessLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.pjs.access");
    private static final Logger FAILURES = LoggerFactory.getLogger("dev.pjs.failure");
    private static final Pattern REQUEST_ID = Pattern.compile("[\\w.:-]{1,64}");
    private static final Pattern SESSION_ID = Pattern.compile("(?<=sess_\\w{6})\\w+");
    private static final Pattern UNPRINTABLE = Pattern.compile("[^!-~]");
    private static final Pattern CONTROL_CHARACTER = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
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

    /**
     * How a request ended.
     *
     * @param route the route's pattern, by which the metrics count it
     * @param completed whether the whole response was sent
     * @param failure why the server failed it, if it did
     */
    public record Entry(
            String route,
            String id,
            AccessControl.Client client,
            HttpRequest request,
            int status,
            long bytes,
            long nanos,
            boolean completed,
            @Nullable String failure) {}

    /** Counts a finished request in the metrics, and logs it if {@code access_log} is on. A failure is always logged. */
    public void record(Entry entry) {
        metrics.requestEnded(entry.route, entry.status);
        metrics.requestTimed(entry.route, entry.nanos);
        if (entry.failure != null) {
            boolean broken = entry.status < 400;
            if (broken) {
                metrics.responseBroken(entry.route);
            }
            String cause = redact(CONTROL_CHARACTER, entry.failure);
            withFields(FAILURES.atWarn(), entry)
                    .addKeyValue("cause", cause)
                    .log("{} {}: {}", summary(entry), broken ? "broke off" : "failed", cause);
        }
        if (settings.get(Setting.ACCESS_LOG) && LOG.isInfoEnabled()) {
            withFields(LOG.atInfo(), entry)
                    .log(
                            "{} {}B {}ms{}",
                            summary(entry),
                            entry.bytes,
                            entry.nanos / 1_000_000,
                            entry.completed ? "" : " aborted");
        }
    }

    private static String summary(Entry entry) {
        ApiKeys.Key key = entry.client.key();
        String client = (key == null ? "" : key.name() + '@') + entry.client.address();
        return entry.id + ' ' + client + ' ' + methodOf(entry) + ' ' + pathOf(entry.request) + ' ' + entry.status;
    }

    /** Adds the members of a JSON line. A text line has them in its message. */
    private LoggingEventBuilder withFields(LoggingEventBuilder line, Entry entry) {
        if (!settings.get(Setting.LOG_FORMAT).equals("json")) {
            return line;
        }
        ApiKeys.Key key = entry.client.key();
        return (key == null ? line : line.addKeyValue("key", key.name()))
                .addKeyValue("request_id", entry.id)
                .addKeyValue("address", entry.client.address())
                .addKeyValue("method", methodOf(entry))
                .addKeyValue("path", pathOf(entry.request))
                .addKeyValue("status", entry.status)
                .addKeyValue("bytes", entry.bytes)
                .addKeyValue("duration_ms", entry.nanos / 1_000_000)
                .addKeyValue("completed", entry.completed);
    }

    private static String methodOf(Entry entry) {
        return shorten(entry.request.method().name());
    }

    /** The path of a request, in a form that is safe to log. */
    public static String pathOf(HttpRequest request) {
        String target = request.uri();
        int query = target.indexOf('?');
        return shorten(query < 0 ? target : target.substring(0, query));
    }

    private static String shorten(String text) {
        return redact(UNPRINTABLE, text.substring(0, Math.min(text.length(), MAX_PATH_LENGTH)));
    }

    private static String redact(Pattern unsafe, String text) {
        return SESSION_ID.matcher(unsafe.matcher(text).replaceAll("?")).replaceAll("...");
    }
}
