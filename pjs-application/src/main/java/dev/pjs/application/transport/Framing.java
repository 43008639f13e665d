package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** How frames are delimited on the wire. */
public enum Framing {
    /** One line per frame. An empty line is a heartbeat. */
    NDJSON("\n", "\n"),
    /** One unnamed Server-Sent Event per frame, with an id to resume from. A comment is a heartbeat. */
    SSE("\n\n", ":\n\n"),
    /** One JSON array of all frames. White space is a heartbeat. */
    JSON("", "\n"),
    /** One bare frame per write, for transports that have their own message boundaries and keep-alive. */
    MESSAGES("", "");

    private final String after;
    private final String heartbeat;

    Framing(String after, String heartbeat) {
        this.after = after;
        this.heartbeat = heartbeat;
    }

    /**
     * Returns the bytes that a {@link Delivery} of this plan alone writes for one frame, for a transport that caches
     * responses.
     */
    @Internal
    public byte[] enclose(Frame frame, Plan plan) {
        byte[] head = before(frame, plan.id(), frame.seq() == plan.firstSeq(), frame.isLast())
                .getBytes(StandardCharsets.UTF_8);
        byte[] tail = (frame.isLast() ? after + end(false) : after).getBytes(StandardCharsets.UTF_8);
        byte[] all = Arrays.copyOf(head, head.length + frame.size() + tail.length);
        frame.copyTo(all, head.length);
        System.arraycopy(tail, 0, all, all.length - tail.length, tail.length);
        return all;
    }

    String before(Frame frame, String id, boolean first, boolean last) {
        if (this == JSON) {
            return first ? "[" : ",\n";
        } else if (this != SSE) {
            return "";
        } else if (!frame.isLast()) {
            return id.isEmpty() ? "data: " : "id: " + id + ':' + frame.seq() + "\ndata: ";
        }
        Optional<JsonData> version = frame.field("version");
        if (version.orElse(null) instanceof JsonString held) {
            return "id: " + held.value() + (last ? ":end" : ":held") + "\ndata: ";
        }
        // An EventSource that reconnects with an ":end" id is told to stop, so a temporary error has none.
        return !last || Problem.isRetryable(frame) ? "data: " : "id: " + id + ":end\ndata: ";
    }

    String after() {
        return after;
    }

    String heartbeat() {
        return heartbeat;
    }

    String end(boolean empty) {
        return this != JSON ? "" : empty ? "[]\n" : "]\n";
    }
}
