package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import java.net.http.HttpHeaders;
import org.jspecify.annotations.Nullable;

/** Converts an HTTP error response to an exception, using the problem document (RFC 9457) in its body, if any. */
final class ErrorResponses {
    /** More of a body than this is not read. */
    static final int MAX_BODY_BYTES = 64 << 10;

    private static final int MAX_DETAIL_LENGTH = 1000;

    private ErrorResponses() {}

    static PjsException of(int status, HttpHeaders headers, byte[] body) {
        Node problem;
        try {
            problem = Document.of(body).root();
        } catch (InvalidJsonException | LimitExceededException noProblemDocument) {
            problem = Document.of("{}").root();
        }
        String code = text(problem, "code");
        String detail = text(problem, problem.member("detail") != null ? "detail" : "title");
        int retryAfter = headers.firstValue("Retry-After")
                .filter(seconds -> seconds.matches("[0-9]{1,9}"))
                .map(Integer::parseInt)
                .orElse(0);
        String message =
                "HTTP " + status + (code == null ? "" : " (" + code + ")") + (detail == null ? "" : ": " + detail);
        return PjsException.httpError(status, code, message, retryAfter);
    }

    private static @Nullable String text(Node problem, String name) {
        Node value = problem.member(name);
        return value != null && value.kind() == Node.Kind.STRING ? value.text(MAX_DETAIL_LENGTH) : null;
    }
}
