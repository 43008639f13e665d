package dev.pjs.transport.netty;

import dev.pjs.priority.Rule;
import dev.pjs.transport.netty.endpoint.ResponseOptions;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@linkplain Routes.Handler handler} returns, with a status, headers or rules. Immutable. Each method throws {@link
 * IllegalArgumentException} for a bad value.
 */
public final class Reply {
    private static final int DEFAULT_STATUS = 0;
    private static final Set<String> RESERVED_HEADERS =
            Set.of("connection", "content-encoding", "content-length", "content-type", "transfer-encoding");

    final @Nullable Object content;
    private final List<Rule> rules;
    private final Duration grace;
    private final int status;
    private final HttpHeaders headers;

    private Reply(@Nullable Object content, List<Rule> rules, Duration grace, int status, HttpHeaders headers) {
        this.content = content;
        this.rules = rules;
        this.grace = grace;
        this.status = status;
        this.headers = headers;
    }

    /** Anything else that a handler may return. */
    public static Reply of(@Nullable Object content) {
        if (content instanceof Reply) {
            throw new IllegalArgumentException("content: a Reply (expected anything else)");
        }
        return new Reply(content, List.of(), Duration.ZERO, DEFAULT_STATUS, new DefaultHttpHeaders());
    }

    /** With a status from 200 to 599, in place of 200 or 204. A problem keeps its own. */
    public Reply status(int code) {
        boolean bodiless = code == 204 || code == 205 || code == 304;
        if (code < 200 || code > 599 || (bodiless && content != null)) {
            throw new IllegalArgumentException(
                    "status: " + code + " (expected 200 to 599, and no content with 204, 205 or 304)");
        }
        return new Reply(content, rules, grace, code, headers);
    }

    /** With one more header line. Those that describe the body's type, coding and length are the server's. */
    public Reply header(String name, String value) {
        if (RESERVED_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
            throw new IllegalArgumentException("header: " + name + " (expected one that the server does not set)");
        }
        return new Reply(content, rules, grace, status, headers.copy().add(name, value));
    }

    /**
     * With more rules, each {@code SELECTOR=PRIORITY}. They win over annotations, and lose to those of the request.
     *
     * @throws dev.pjs.priority.InvalidRuleException if one cannot be read
     */
    public Reply rules(String... more) {
        List<Rule> all =
                Stream.concat(rules.stream(), Stream.of(more).map(Rule::parse)).toList();
        return new Reply(content, all, grace, status, headers);
    }

    /** For this long, holds patches back while a late value of higher priority has given nothing. */
    public Reply grace(Duration period) {
        if (period.isNegative()) {
            throw new IllegalArgumentException("grace: " + period + " (expected zero or more)");
        }
        return new Reply(content, rules, period, status, headers);
    }

    /**
     * A copy with the content that a future or an {@code Optional} resolved to. If that is a reply too, its status and
     * grace override these, and its rules and headers are appended.
     */
    Reply withContent(@Nullable Object inner) {
        if (!(inner instanceof Reply reply)) {
            return new Reply(inner, rules, grace, status, headers);
        }
        return new Reply(
                reply.content,
                Stream.concat(rules.stream(), reply.rules.stream()).toList(),
                reply.grace.isZero() ? grace : reply.grace,
                reply.status == DEFAULT_STATUS ? status : reply.status,
                headers.copy().add(reply.headers));
    }

    ResponseOptions options() {
        return new ResponseOptions(rules, grace, this::decorate);
    }

    /** Applies this reply's status and headers to a response, keeping its {@code Vary} and {@code no-transform}. */
    Response decorate(Response response) {
        HttpHeaders all = response.headers();
        String vary = all.get("Vary");
        boolean streams = all.contains("X-Accel-Buffering");
        headers.names().forEach(all::remove);
        all.add(headers);
        if (vary != null && headers.contains("Vary")) {
            all.set("Vary", vary + ", " + String.join(", ", headers.getAll("Vary")));
        }
        if (headers.contains("Cache-Control")) {
            all.set(
                    "Cache-Control",
                    String.join(", ", headers.getAll("Cache-Control")) + (streams ? ", no-transform" : ""));
        }
        return status == DEFAULT_STATUS || response.status() >= 400
                ? response
                : new Response(status, all, response.body());
    }
}
