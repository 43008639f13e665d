package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.internal.Internal;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;

/** Parses the ids in a request. A malformed id is reported as not found, like any other unknown id. */
@Internal
public final class Ids {
    private Ids() {}

    public static SessionId session(String text) {
        try {
            return new SessionId(text);
        } catch (IllegalArgumentException malformed) {
            throw noSession();
        }
    }

    public static StreamId stream(String text) {
        try {
            return new StreamId(text);
        } catch (IllegalArgumentException malformed) {
            throw noStream();
        }
    }

    static Problem noSession() {
        return new Problem(404, "session_not_found", "there is no such session");
    }

    static Problem noStream() {
        return new Problem(404, "stream_not_found", "the session has no such stream");
    }
}
