package dev.pjs.application.request;

import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Frame;
import dev.pjs.internal.Internal;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.session.SessionException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An error that is safe to show to a client: an HTTP status, a stable code and a message. */
public final class Problem extends RuntimeException {
    /** The media type of {@link #toJson}. */
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Problem.class);
    private static final int MAX_DETAIL_LENGTH = 1000;

    /** The cases that the application layer tells apart when it handles a problem. */
    @Internal
    public enum Kind {
        /** The request, or a schema in it, is malformed. */
        INVALID_REQUEST,
        /** The session, stream or document does not exist. */
        NOT_FOUND,
        /** The document is well-formed but cannot be accepted, for example because it violates its schema. */
        REJECTED_DOCUMENT,
        /** A temporary condition, such as a store outage or a lack of memory. */
        UNAVAILABLE,
        /** Any other failure. */
        OTHER
    }

    private final int status;
    private final String code;
    private final String detail;
    private final transient Map<String, Object> extensions = new LinkedHashMap<>();

    /** A problem with any status. The detail is shown to the client. */
    public Problem(int status, String code, String detail) {
        this(status, code, detail, null);
    }

    private Problem(int status, String code, String detail, @Nullable Throwable cause) {
        super(null, cause, false, false);
        this.status = status;
        this.code = code;
        this.detail = detail.length() > MAX_DETAIL_LENGTH ? detail.substring(0, MAX_DETAIL_LENGTH) + "..." : detail;
    }

    /** 400, {@code bad_request}. */
    public static Problem badRequest(String detail) {
        return new Problem(400, "bad_request", detail);
    }

    /** 503, {@code unavailable}: trying again later may work. */
    public static Problem unavailable(String detail) {
        return new Problem(503, "unavailable", detail);
    }

    /**
     * Converts any failure to an error for the client. An unexpected one is logged, and becomes a 500 without details.
     */
    public static Problem of(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof Problem problem) {
            return problem;
        } else if (failure instanceof InvalidJsonException) {
            return new Problem(400, "invalid_json", message);
        } else if (failure instanceof PartNotFoundException) {
            return new Problem(404, "not_found", message);
        } else if (failure instanceof InvalidRuleException) {
            return new Problem(400, "invalid_rule", message);
        } else if (failure instanceof LimitExceededException limit) {
            return limit.setting().endsWith("_bytes")
                    ? new Problem(413, "too_large", message)
                    : new Problem(400, "limit_exceeded", message);
        } else if (failure instanceof SessionException refusal) {
            int status = switch (refusal.reason()) {
                case STREAM_NOT_FOUND -> 404;
                case TOO_MANY_STREAMS -> 409;
                case SESSION_EXPIRED, SESSION_ENDED, STREAM_CANCELLED -> 410;
            };
            return new Problem(status, refusal.reason().name().toLowerCase(Locale.ROOT), message);
        }
        LOG.error("Unexpected failure", failure);
        return failure instanceof OutOfMemoryError
                ? unavailable("the server is short of memory")
                : new Problem(500, "internal", "the server failed; its log says why");
    }

    /** Returns a copy with an extra member in its JSON. The value may be of any type that {@link Json#with} accepts. */
    public Problem with(String name, Object value) {
        Problem extended = new Problem(status, code, detail, getCause());
        extended.extensions.putAll(extensions);
        extended.extensions.put(name, value);
        return extended;
    }

    /** Returns a copy with a cause, which the client is never shown. */
    @Internal
    public Problem causedBy(Throwable cause) {
        Problem caused = new Problem(status, code, detail, cause);
        caused.extensions.putAll(extensions);
        return caused;
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }

    /** The kind of failure. Adapters report failures by status, and this is the only place that interprets one. */
    @Internal
    public Kind kind() {
        return switch (status) {
            case 400 -> Kind.INVALID_REQUEST;
            case 404 -> Kind.NOT_FOUND;
            case 422 -> Kind.REJECTED_DOCUMENT;
            case 503 -> Kind.UNAVAILABLE;
            default -> Kind.OTHER;
        };
    }

    /** Whether the same request may succeed a little later. */
    @Internal
    public boolean isRetryable() {
        return kind() == Kind.UNAVAILABLE;
    }

    /** Whether a frame is an {@code error} after which its stream may be resumed a little later. */
    @Internal
    public static boolean isRetryable(Frame frame) {
        return frame.type() == Frame.Type.ERROR
                && frame.field("code")
                        .filter(new JsonString("unavailable")::equals)
                        .isPresent();
    }

    /** A stable identifier for programs, such as {@code invalid_json}. */
    public String code() {
        return code;
    }

    @Override
    public String getMessage() {
        return detail;
    }

    /** The problem document (RFC 9457). */
    public String toJson() {
        String title = Character.toUpperCase(code.charAt(0)) + code.substring(1).replace('_', ' ');
        Json document = Json.object()
                .with("type", "urn:pjs:problem:" + code)
                .with("title", title)
                .with("status", status)
                .with("code", code)
                .with("detail", detail);
        extensions.forEach(document::with);
        return document.toString();
    }

    /** The {@code error} frame that reports this problem once the response has started and its status is sent. */
    public Frame toFrame(int seq) {
        return Frame.error(seq, code, detail);
    }
}
