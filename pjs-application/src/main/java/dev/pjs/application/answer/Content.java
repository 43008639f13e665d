package dev.pjs.application.answer;

import dev.pjs.application.request.ObjectBinding;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.Rule;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A route's value, with a status, headers or rules for its {@link Answer}. Immutable. Each method throws {@link
 * IllegalArgumentException} for a bad value.
 */
public final class Content {
    private static final int DEFAULT_STATUS = 0;
    private static final Content EMPTY = new Content(null, List.of(), Duration.ZERO, DEFAULT_STATUS, List.of(), null);
    private static final Pattern HEADER_NAME = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z-]+");
    private static final Pattern HEADER_VALUE = Pattern.compile("(?![ \t])[^\\x00-\\x08\\x0A-\\x1F\\x7F]*");
    private static final Set<String> RESERVED_HEADERS =
            Set.of("connection", "content-encoding", "content-length", "content-type", "transfer-encoding");

    final @Nullable Object value;
    final List<Rule> rules;
    final Duration grace;
    final List<Map.Entry<String, String>> headers;
    final @Nullable ObjectBinding binding;
    private final int status;

    private Content(
            @Nullable Object value,
            List<Rule> rules,
            Duration grace,
            int status,
            List<Map.Entry<String, String>> headers,
            @Nullable ObjectBinding binding) {
        this.value = value;
        this.rules = rules;
        this.grace = grace;
        this.status = status;
        this.headers = headers;
        this.binding = binding;
    }

    /** Any value that {@link Answers} takes. */
    public static Content of(@Nullable Object value) {
        return EMPTY.withValue(value);
    }

    /** With a status from 200 to 599, in place of 200 or 204. A problem keeps its own. */
    public Content status(int code) {
        boolean bodiless = code == 204 || code == 205 || code == 304;
        if (code < 200 || code > 599 || (bodiless && value != null)) {
            throw new IllegalArgumentException(
                    "status: " + code + " (expected 200 to 599, and no content with 204, 205 or 304)");
        }
        return new Content(value, rules, grace, code, headers, binding);
    }

    /** With one more header line. Those that describe the body's type, coding and length are the server's. */
    public Content header(String name, String text) {
        if (RESERVED_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
            throw new IllegalArgumentException("header: " + name + " (expected one that the server does not set)");
        } else if (!HEADER_NAME.matcher(name).matches()
                || !HEADER_VALUE.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "header: expected a token for a name, and a value without control characters or leading space");
        }
        return new Content(value, rules, grace, status, concat(headers, List.of(Map.entry(name, text))), binding);
    }

    /**
     * With more rules, each {@code SELECTOR=PRIORITY}. They win over annotations, and lose to those of the request.
     *
     * @throws InvalidRuleException if one cannot be read
     */
    public Content rules(String... more) {
        return rules(Stream.of(more).map(Rule::parse).toList());
    }

    /** As {@link #rules(String...)}, with rules that have been read already. */
    public Content rules(List<Rule> more) {
        return new Content(value, concat(rules, more), grace, status, headers, binding);
    }

    /** For this long, holds patches back while a late value of higher priority has given nothing. */
    public Content grace(Duration period) {
        if (period.isNegative()) {
            throw new IllegalArgumentException("grace: " + period + " (expected zero or more)");
        }
        return new Content(value, rules, period, status, headers, binding);
    }

    /** With what writes the value as JSON if it is an object, in place of the binding of the {@link Answers}. */
    public Content binding(ObjectBinding writer) {
        return new Content(value, rules, grace, status, headers, Objects.requireNonNull(writer, "writer"));
    }

    /**
     * With another value, such as the result of a future. If that is a {@code Content} too, its status, grace and binding
     * override these, and its rules and headers are added.
     */
    Content withValue(@Nullable Object other) {
        if (!(other instanceof Content inner)) {
            return new Content(other, rules, grace, status, headers, binding);
        }
        return new Content(
                inner.value,
                concat(rules, inner.rules),
                inner.grace.isZero() ? grace : inner.grace,
                inner.statusOr(status),
                concat(headers, inner.headers),
                inner.binding == null ? binding : inner.binding);
    }

    int statusOr(int fallback) {
        return status == DEFAULT_STATUS ? fallback : status;
    }

    private static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
