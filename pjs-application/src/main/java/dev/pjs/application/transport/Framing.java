package dev.pjs.application.transport;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;

/** How frames are set apart on the wire. */
public enum Framing {
    /** A line a frame. An empty line is a heartbeat. */
    NDJSON("\n", "\n"),
    /** An unnamed Server-Sent Event a frame, with an id to resume from. A comment is a heartbeat. */
    SSE("\n\n", ":\n\n"),
    /** One JSON array of all frames. White space is a heartbeat. */
    JSON("", "\n"),
    /** Nothing but the frame in each write, for transports that keep messages apart and alive themselves. */
    MESSAGES("", "");

    private final String after;
    private final String heartbeat;

    Framing(String after, String heartbeat) {
        this.after = after;
        this.heartbeat = heartbeat;
    }

    String before(Frame frame, String id, boolean first) {
        if (this == JSON) {
            return first ? "[" : ",\n";
        } else if (this != SSE) {
            return "";
        } else if (!frame.isLast()) {
            return id.isEmpty() ? "data: " : "id: " + id + ':' + frame.seq() + "\ndata: ";
        }
        // After "end" an EventSource stops for good, which is wrong if the server only asks it to come back later.
        boolean comeBack = frame.type() == Frame.Type.ERROR
                && frame.field("code")
                        .filter(new JsonString("unavailable")::equals)
                        .isPresent();
        return comeBack ? "data: " : "id: " + id + ":end\ndata: ";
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
