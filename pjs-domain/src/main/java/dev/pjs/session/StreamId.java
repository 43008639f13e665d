package dev.pjs.session;

/** The id of a stream: {@code stream_} and 128 random bits in hexadecimal. */
public record StreamId(String value) {
    private static final String PREFIX = "stream_";

    public StreamId {
        RandomIds.check(value, PREFIX);
    }

    /** A new id. */
    public static StreamId random() {
        return new StreamId(RandomIds.next(PREFIX));
    }

    @Override
    public String toString() {
        return value;
    }
}
