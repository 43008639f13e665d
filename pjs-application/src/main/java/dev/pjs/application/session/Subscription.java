package dev.pjs.application.session;

/** A registered listener, which is called until this is closed. */
public interface Subscription extends AutoCloseable {
    /** Removes the listener. Does not block, and may be called more than once. */
    @Override
    void close();
}
