package dev.pjs.frame;

/** The sender reported an error, in an {@code error} frame, in place of the document or a part of it. */
public final class StreamFailedException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final String code;

    StreamFailedException(String code, String message) {
        super(message);
        this.code = code;
    }

    /** The frame's {@code code}. */
    public String code() {
        return code;
    }
}
