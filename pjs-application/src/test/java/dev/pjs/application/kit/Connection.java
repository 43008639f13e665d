package dev.pjs.application.kit;

import java.io.IOException;

/** A client's end of one stream. It must not read far ahead of {@link #read}, or no reader could be slow. */
public interface Connection extends AutoCloseable {

    /**
     * Waits for the next frame's JSON. Null, or an exception, if there are no more. A refusal reads as an error frame.
     */
    String read() throws IOException, InterruptedException;

    /** Stops the stream in the transport's own polite way. If it has none, that is to close. */
    default void cancel() throws IOException {
        close();
    }

    /** Drops the connection without a word. */
    @Override
    void close() throws IOException;
}
