package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Converts an HTTP error response to an exception, using the problem document (RFC 9457) in its body, if any. */
final class ErrorResponses {
    /** More of a body than this is not read. */
    static final int MAX_BODY_BYTES = 64 << 10;

    private static final int MAX_DETAIL_LENGTH = 1000;

    /** The three formats of RFC 9110, section 5.6.7. */
    private static final List<DateTimeFormatter> DATE_FORMATS = List.of(
            DateTimeFormatter.RFC_1123_DATE_TIME,
            DateTimeFormatter.ofPattern("EEEE, dd-MMM-yy HH:mm:ss 'GMT'", Locale.US),
            DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.US));

    private ErrorResponses() {}

    static PjsException of(int status, HttpHeaders headers, byte[] body) {
        Node problem;
        try {
            problem = Document.of(body).root();
        } catch (InvalidJsonException | LimitExceededException noProblemDocument) {
            problem = Document.of("{}").root();
        }
        String code = text(problem, "code");
        String detail = detailOf(problem);
        String message =
                "HTTP " + status + (code == null ? "" : " (" + code + ")") + (detail == null ? "" : ": " + detail);
        return PjsException.httpError(
                status, headers, new String(body, StandardCharsets.UTF_8), code, message, retryAfterSeconds(headers));
    }

    /** Some frameworks put a list of errors in {@code detail}, which is then shown as JSON. */
    private static @Nullable String detailOf(Node problem) {
        Node detail = problem.member("detail");
        if (detail == null || !detail.isContainer()) {
            return text(problem, detail != null ? "detail" : "title");
        }
        String json = new String(detail.toByteArray(), StandardCharsets.UTF_8);
        return json.substring(0, Math.min(json.length(), MAX_DETAIL_LENGTH));
    }

    /** {@code Retry-After} has seconds or a date (RFC 9110, section 10.2.3). A date counts from the server's own. */
    private static int retryAfterSeconds(HttpHeaders headers) {
        String value = headers.firstValue("Retry-After").orElse("");
        if (value.matches("[0-9]+")) {
            return value.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(value);
        }
        Instant now = headers.firstValue("Date").flatMap(ErrorResponses::dateOf).orElseGet(Instant::now);
        long seconds = dateOf(value)
                .map(date -> date.getEpochSecond() - now.getEpochSecond())
                .orElse(0L);
        return (int) Math.max(0, Math.min(seconds, Integer.MAX_VALUE));
    }

    private static Optional<Instant> dateOf(String text) {
        for (DateTimeFormatter format : DATE_FORMATS) {
            try {
                return Optional.of(format.withZone(ZoneOffset.UTC).parse(text, Instant::from));
            } catch (DateTimeParseException otherFormat) {
                // The next one may fit.
            }
        }
        return Optional.empty();
    }

    private static @Nullable String text(Node problem, String name) {
        Node value = problem.member(name);
        return value != null && value.kind() == Node.Kind.STRING ? value.text(MAX_DETAIL_LENGTH) : null;
    }
}
