package dev.pjs.application.session;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.frame.Plan;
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
    private final DocumentCache cache;
    private final ResourceGuard guard;
    private final Clock clock;

    @Inject
    SessionQueryHandler(
            SessionStore sessions, PostedStore documents, DocumentCache cache, ResourceGuard guard, Clock clock) {
        this.sessions = sessions;
        this.documents = documents;
        this.cache = cache;
        this.guard = guard;
        this.clock = clock;
    }

    SessionHistory history(SessionId id) {
        return sessions.history(id).orElseThrow(Ids::noSession);
    }

    StreamSession session(SessionId id) {
        return sessions.load(id).orElseThrow(Ids::noSession);
    }

    StreamSession live(SessionId id) {
        StreamSession session = session(id);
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

    StreamOptions defaults(StreamId id) {
        return documents.defaults(id).orElseThrow(SessionQueryHandler::evicted);
    }

    /** The whole plan of a stream, shared by all its readers on this node that have the same options. */
    Plan plan(StreamId id, StreamOptions options) {
        return cache.plan(
                id,
                () -> documents.document(id).orElseThrow(SessionQueryHandler::evicted),
                options.planKey(),
                document -> guard.plan(document, options.rules(), options::plan));
    }

    private static Problem evicted() {
        return new Problem(
                410, "stream_evicted", "the stream is no longer stored: it had been read, and its memory was needed");
    }
}
