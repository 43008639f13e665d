package dev.pjs.examples;

import dev.pjs.Pjs;
import dev.pjs.document.JsonData;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Both ends with {@code pjs-domain} alone. The manual quotes the bodies of these methods. */
public final class Embedding {
    private Embedding() {}

    /** Writes a document as NDJSON frames. */
    public static void send(byte[] json, OutputStream out) throws IOException {
        Pjs pjs = Pjs.of("$.id=critical", "$.items[0:20]=high", "$..reviews=low");
        Plan plan = pjs.plan(json); // checks the JSON; immutable, so cache and share it
        plan.writeTo(out); // or iterate it, or subscribe to plan.publisher()
    }

    /** Shows the id as soon as it is there, and returns the whole document. */
    public static String receive(Iterable<Frame> frames, Consumer<JsonData> show) {
        Reassembler page = new Reassembler();
        for (Frame frame : frames) {
            boolean waiting = page.status("/id") == Status.LOADING;
            page.accept(frame);
            if (waiting) {
                page.get("/id").ifPresent(show);
            }
        }
        return page.document().toString(); // throws if the stream was truncated
    }
}
