package dev.pjs.infrastructure.client;

import java.io.Serializable;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Why a load, or a value of it, failed. Programs look at {@link #kind}. The message never has a URL's query. */
public final class PjsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong. Later releases may add constants. */
    public enum Kind {
        /** The server could not be reached, or the connection broke. */
        NETWORK,
        /** The server sent nothing within the idle timeout. */
        TIMEOUT,
        /** The response ended before the stream did. */
        TRUNCATED,
        /** The server refused the request. See {@link #status}, {@link #code}, {@link #headers} and {@link #body}. */
        HTTP,
        /** The server sent an error frame, for the stream or for one part. See {@link #code}. */
        SERVER,
        /** The response is neither valid frames nor JSON. */
        PROTOCOL,
        /** The document is too large or too deep. */
        LIMIT,
        /** The stream stopped early, before the value was final. See {@link LiveDocument#more}. */
        PARTIAL,
        /** The document has no such value. */
        ABSENT,
        /** The value does not fit the type that was asked for. */
        BINDING,
        /** The load was closed, or a listener threw. */
        ABORTED
    }

    /** What an HTTP error response had. */
    private record Response(int status, Map<String, List<String>> headers, String body, int retryAfterSeconds)
            implements Serializable {}

    private final Kind kind;
    private final @Nullable String code;
    private final @Nullable Response response;

    PjsException(Kind kind, String message) {
        this(kind, message, null);
    }

    PjsException(Kind kind, String message, @Nullable Throwable cause) {
        this(kind, message, cause, null, null);
    }

    private PjsException(
            Kind kind, String message, @Nullable Throwable cause, @Nullable String code, @Nullable Response response) {
        super(message, cause);
        this.kind = kind;
        this.code = code;
        this.response = response;
    }

    static PjsException httpError(
            int status,
            HttpHeaders headers,
            String body,
            @Nullable String code,
            String message,
            int retryAfterSeconds) {
        return new PjsException(
                Kind.HTTP, message, null, code, new Response(status, headers.map(), body, retryAfterSeconds));
    }

    static PjsException serverError(String code, String message) {
        return new PjsException(Kind.SERVER, message, null, code, null);
    }

    /** For an answer that ignores a request for a part. It has the code with which a server would refuse one. */
    static PjsException noParts() {
        return new PjsException(Kind.PROTOCOL, "the server sends no parts", null, "bad_request", null);
    }

    /** A copy whose message begins with some context, such as the URL. */
    PjsException withContext(String context) {
        return new PjsException(kind, context + ": " + getMessage(), getCause(), code, response);
    }

    int retryAfterSeconds() {
        return response == null ? 0 : response.retryAfterSeconds();
    }

    /** What went wrong. */
    public Kind kind() {
        return kind;
    }

    /** The status of an HTTP error response. */
    public OptionalInt status() {
        return response == null ? OptionalInt.empty() : OptionalInt.of(response.status());
    }

    /** The headers of an HTTP error response. None for other failures. */
    public HttpHeaders headers() {
        return HttpHeaders.of(response == null ? Map.of() : response.headers(), (name, value) -> true);
    }

    /** The first 64 KiB of the body of an HTTP error response, as UTF-8, if it has one. */
    public Optional<String> body() {
        return Optional.ofNullable(response).map(Response::body).filter(text -> !text.isEmpty());
    }

    /** The server's error code, from a problem document or an error frame, such as {@code not_found}. */
    public Optional<String> code() {
        return Optional.ofNullable(code);
    }
}
