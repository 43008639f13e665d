package dev.pjs.infrastructure.client;

import java.io.IOException;
import java.util.Map;

/** One attempt at reading a stream, used by one thread. Interrupting that thread ends any wait. */
interface Connection extends AutoCloseable {
    /**
     * Sends the request.
     *
     * @param options stream options by their query names, rules aside
     */
    FrameSource open(Map<String, String> options) throws IOException;

    /** Closes gracefully after the stream's last frame. Waits only briefly for the server. */
    void finish() throws IOException;

    /** Drops the connection, unless it has ended by itself. */
    @Override
    void close();
}
