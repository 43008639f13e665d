package dev.pjs.application.session;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import java.util.Optional;

/**
 * The query for a posted stream's frames.
 *
 * @param stream which one; by default the newest
 */
public record ReadStream(SessionId session, Optional<StreamId> stream, StreamOptions options) {

    /** From ids as a client wrote them. */
    public static ReadStream of(String session, Optional<String> stream, StreamOptions options) {
        return new ReadStream(Ids.session(session), stream.map(Ids::stream), options);
    }
}
