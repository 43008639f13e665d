package dev.pjs.frame.diff;

/** The differ has stopped, and a whole load is to be sent (U7). It has no stack trace, since it is no error. */
public final class DiffAbandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The bound that was reached. */
    public enum Reason {
        TOO_LARGE,
        TOO_COSTLY,
        TOO_DEEP
    }

    private final Reason reason;

    DiffAbandoned(Reason reason) {
        super(reason.name(), null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
