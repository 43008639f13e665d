package dev.pjs.infrastructure.client;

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
        /** The server refused the request. See {@link #status} and {@link #code}. */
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
        /** The load was closed, or its listener threw. */
        ABORTED
    }

    private final Kind kind;
    private final int status;
    private final @Nullable String code;
    private final int retryAfterSeconds;

    PjsException(Kind kind, String message) {
        this(kind, message, null);
    }

    PjsException(Kind kind, String message, @Nullable Throwable cause) {
        this(kind, message, cause, 0, null, 0);
    }

    private PjsException(
            Kind kind,
            String message,
            @Nullable Throwable cause,
            int status,
            @Nullable String code,
            int retryAfterSeconds) {
        super(message, cause);
        this.kind = kind;
        this.status = status;
        this.code = code;
        this.retryAfterSeconds = retryAfterSeconds;
    }

    static PjsException httpError(int status, @Nullable String code, String message, int retryAfterSeconds) {
        return new PjsException(Kind.HTTP, message, null, status, code, retryAfterSeconds);
    }

    static PjsException serverError(String code, String message) {
        return new PjsException(Kind.SERVER, message, null, 0, code, 0);
    }

    /** A copy whose message begins with some context, such as the URL. */
    PjsException withContext(String context) {
        return new PjsException(kind, context + ": " + getMessage(), getCause(), status, code, retryAfterSeconds);
    }

    int retryAfterSeconds() {
        return retryAfterSeconds;
    }

    /** What went wrong. */
    public Kind kind() {
        return kind;
    }

    /** The status of an HTTP error response. */
    public OptionalInt status() {
        return status == 0 ? OptionalInt.empty() : OptionalInt.of(status);
    }

    /** The server's error code, from a problem document or an error frame, such as {@code not_found}. */
    public Optional<String> code() {
        return Optional.ofNullable(code);
    }
}
