package dev.pjs.transport.netty.server.cli;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Runs the engine a little before the first request does. That loads its classes, gets its loops out of the interpreter and,
 * where the vector module is on, starts the background measurement that picks the faster scanner.
 */
final class WarmUp {
    private static final int ROUNDS = 10;

    private WarmUp() {}

    static void run() throws IOException {
        String row = "\n  {\"id\": 1234, \"name\": \"a name, é語\\n\", \"price\": -19.90, \"tags\": [true, null, {}]},";
        String json = "{\"total\": 2, \"rows\": [" + row.repeat(400) + "{}]}";
        for (int i = 0; i < ROUNDS; i++) {
            Pjs.of("$.rows[0:50].name=high").plan(Document.of(json)).writeTo(OutputStream.nullOutputStream());
        }
    }
}
