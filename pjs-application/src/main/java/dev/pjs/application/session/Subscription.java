package dev.pjs.application.session;

/** An interest in something, until it is closed. */
public interface Subscription extends AutoCloseable {
    /** Ends the interest. Does not block, and may be called more than once. */
    @Override
    void close();
}
