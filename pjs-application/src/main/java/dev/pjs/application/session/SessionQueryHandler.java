package dev.pjs.application.session;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionQueries.GetLiveSession;
import dev.pjs.application.session.SessionQueries.GetSession;
import dev.pjs.application.session.SessionQueries.GetSessionHistory;
import dev.pjs.application.session.SessionQueries.PlanStream;
import dev.pjs.application.session.SessionQueries.PlannedStream;
import dev.pjs.application.session.SessionQueries.SelectedStream;
import dev.pjs.frame.Plan;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.stream.Stream;

/** Handles every query on sessions. It changes no session and no stored document, and publishes no event. */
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

    StreamSession handle(GetSession query) {
        StreamSession session = load(query.session());
        if (session.state(clock) == StreamSession.State.EXPIRED) {
            session.requireLive(clock);
        }
        return session;
    }

    StreamSession handle(GetLiveSession query) {
        StreamSession session = load(query.session());
        session.requireLive(clock);
        return session;
    }

    SessionHistory handle(GetSessionHistory query) {
        return sessions.history(query.session()).orElseThrow(Ids::noSession);
    }

    SelectedStream handle(ReadStream query) {
        if (query.options().watches()) {
            throw Problem.badRequest("watch: a posted stream never changes (expected follow, for later streams)");
        }
        StreamSession session = handle(new GetLiveSession(query.session()));
        Optional<StreamSession.Stream> selected = query.stream()
                .map(id -> session.readable(id, clock))
                .or(() -> session.streams().stream()
                        .filter(stream -> stream.state() != StreamSession.StreamState.CANCELLED)
                        .reduce((older, newer) -> newer));
        return new SelectedStream(session, selected.map(StreamSession.Stream::id));
    }

    /** The full plan is cached, and shared by all readers on this node that have the same options. */
    PlannedStream handle(PlanStream query) {
        StreamId id = query.stream();
        StreamOptions defaults = documents.defaults(id).orElseThrow(SessionQueryHandler::evicted);
        StreamOptions options = query.options().over(defaults);
        Plan full = plan(id, options);
        options.sameContentAs().ifPresent(named -> checkNames(named, full, plan(id, options.withoutPart())));
        boolean prioritiesChanged =
                !query.options().rules().isEmpty() || !options.minPriority().equals(defaults.minPriority());
        return new PlannedStream(options.window(full), options.minPriority(), prioritiesChanged);
    }

    private Plan plan(StreamId id, StreamOptions options) {
        return cache.plan(
                id,
                () -> documents.document(id).orElseThrow(SessionQueryHandler::evicted),
                options.planKey(),
                document -> guard.plan(document, options.rules(), options::plan));
    }

    /** A stream never changes, but a request that names none reads the newest, which may be another by now. */
    private static void checkNames(String named, Plan part, Plan whole) {
        if (Stream.of(whole, part).noneMatch(plan -> named.equals(plan.id()) || named.equals(plan.version()))) {
            throw new Problem(409, "changed", "the content is not that of '" + named + "'");
        }
    }

    private StreamSession load(SessionId id) {
        return sessions.load(id).orElseThrow(Ids::noSession);
    }

    private static Problem evicted() {
        return new Problem(
                410, "stream_evicted", "the stream is no longer stored: it had been read, and its memory was needed");
    }
}
