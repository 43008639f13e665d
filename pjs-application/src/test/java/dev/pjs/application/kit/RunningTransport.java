package dev.pjs.application.kit;

import java.io.IOException;
import java.util.Map;

/** A server of the transport under test, with a client for it. */
public interface RunningTransport extends AutoCloseable {

    /** Asks for a document, with stream options under their query names. */
    Connection connect(String document, Map<String, String> options) throws IOException, InterruptedException;

    /** Stops the server. */
    @Override
    void close() throws IOException;
}
