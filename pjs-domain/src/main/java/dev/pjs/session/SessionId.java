package dev.pjs.session;

/** The id of a session: {@code sess_} and 128 random bits in hexadecimal. */
public record SessionId(String value) {
    private static final String PREFIX = "sess_";

    public SessionId {
        RandomIds.check(value, PREFIX);
    }

    /** A new id. */
    public static SessionId random() {
        return new SessionId(RandomIds.next(PREFIX));
    }

    @Override
    public String toString() {
        return value;
    }
}
