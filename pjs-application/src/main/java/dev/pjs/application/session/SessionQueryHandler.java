package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.PostedStore.Posted;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** The read side. It changes nothing. */
@Singleton
final class SessionQueryHandler {
    private final SessionStore sessions;
    private final PostedStore documents;
    private final Clock clock;

    @Inject
    SessionQueryHandler(SessionStore sessions, PostedStore documents, Clock clock) {
        this.sessions = sessions;
        this.documents = documents;
        this.clock = clock;
    }

    SessionHistory history(SessionId id) {
        return sessions.load(id).orElseThrow(Ids::noSession);
    }

    StreamSession live(SessionId id) {
        StreamSession session = history(id).session();
        session.requireLive(clock);
        return session;
    }

    /** The stream that a read names, or else the newest that has not been cancelled, if there is one. */
    Optional<StreamSession.Stream> choose(StreamSession session, ReadStream query) {
        return query.stream()
                .map(id -> session.readable(id, clock))
                .or(() -> session.streams().stream()
                        .filter(stream -> stream.state() != StreamSession.StreamState.CANCELLED)
                        .reduce((older, newer) -> newer));
    }

    Posted posted(StreamId id) {
        return documents
                .get(id)
                .orElseThrow(() -> new Problem(
                        410,
                        "stream_evicted",
                        "the stream is no longer stored: it had been read, and its memory was needed"));
    }
}
