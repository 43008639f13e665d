package dev.pjs.application.transport;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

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

    /** One frame of a plan as a {@link Delivery} of that plan alone writes it, for a transport that records a stream. */
    @Internal
    public byte[] enclose(Frame frame, Plan plan) {
        byte[] head = before(frame, plan.id(), frame.seq() == plan.firstSeq()).getBytes(StandardCharsets.UTF_8);
        byte[] tail = (frame.isLast() ? after + end(false) : after).getBytes(StandardCharsets.UTF_8);
        byte[] all = Arrays.copyOf(head, head.length + frame.size() + tail.length);
        frame.copyTo(all, head.length);
        System.arraycopy(tail, 0, all, all.length - tail.length, tail.length);
        return all;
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
        boolean retryLater = frame.type() == Frame.Type.ERROR
                && frame.field("code")
                        .filter(new JsonString("unavailable")::equals)
                        .isPresent();
        return retryLater ? "data: " : "id: " + id + ":end\ndata: ";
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
