package dev.pjs.application.session;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import java.util.Optional;

/**
 * The query for a posted stream's frames.
 *
 * @param stream the stream to read; if empty, the newest
 */
public record ReadStream(SessionId session, Optional<StreamId> stream, StreamOptions options) {

    /** Builds the query from the ids in a request. Throws a {@code Problem} (not found) if one is malformed. */
    public static ReadStream of(String session, Optional<String> stream, StreamOptions options) {
        return new ReadStream(Ids.session(session), stream.map(Ids::stream), options);
    }
}
