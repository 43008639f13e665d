package dev.pjs.infrastructure.record.io;

import java.io.IOException;
import java.io.OutputStream;

/** The stream that a sink writes to, and what to do with it when the output succeeds or fails. */
public interface Destination {

    OutputStream stream();

    /** Called when the output is complete and has been flushed to the stream. */
    default void commit() throws IOException {}

    /** Called instead of {@link #commit}, or after it has failed, when the output is incomplete. */
    default void abort() throws IOException {}

    /** Whether a reader may see the bytes as they are written, as with a socket or a pipe. */
    default boolean isLive() {
        return true;
    }
}
