package dev.pjs.session;

/** A session refuses a command or a read. */
public final class SessionException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** Why. */
    public enum Reason {
        SESSION_EXPIRED,
        SESSION_ENDED,
        TOO_MANY_STREAMS,
        STREAM_NOT_FOUND,
        STREAM_CANCELLED
    }

    private final Reason reason;

    SessionException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    /** Why the session refuses. */
    public Reason reason() {
        return reason;
    }
}
