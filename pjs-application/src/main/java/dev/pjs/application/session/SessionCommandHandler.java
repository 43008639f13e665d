package dev.pjs.application.session;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Plan;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The write side: lets the aggregate decide, appends what it decided, and keeps the posted documents in step. */
@Singleton
final class SessionCommandHandler {
    /** Every conflict means that another command succeeded, so this many in a row is a stampede on one session. */
    private static final int MOST_ATTEMPTS = 200;

    private final SessionStore sessions;
    private final PostedStore documents;
    private final DocumentCache cache;
    private final EventBus events;
    private final Clock clock;
    private final Settings settings;

    @Inject
    SessionCommandHandler(
            SessionStore sessions,
            PostedStore documents,
            DocumentCache cache,
            EventBus events,
            Clock clock,
            Settings settings) {
        this.sessions = sessions;
        this.documents = documents;
        this.cache = cache;
        this.events = events;
        this.clock = clock;
        this.settings = settings;
    }

    StreamSession handle(CreateSession command) {
        Duration longest = settings.get(Setting.MAX_SESSION_TIMEOUT);
        if (command.maxConcurrentStreams() > settings.get(Setting.MAX_STREAMS_PER_SESSION)) {
            throw settings.exceeded(Setting.MAX_STREAMS_PER_SESSION, "max_concurrent_streams is too high");
        } else if (command.timeout().compareTo(longest) > 0) {
            throw new LimitExceededException(
                    "timeout_seconds is too high", Setting.MAX_SESSION_TIMEOUT.name(), longest.toSeconds());
        }
        SessionCreated creation;
        try {
            creation = StreamSession.create(
                    command.maxConcurrentStreams(), command.timeout(), command.clientInfo(), clock);
        } catch (IllegalArgumentException bad) {
            throw Problem.badRequest(String.valueOf(bad.getMessage()));
        }
        sessions.create(creation);
        events.publish(creation);
        return StreamSession.of(creation);
    }

    StreamId handle(PostStream command) {
        StreamId id = StreamId.random();
        Function<StreamSession, List<SessionEvent>> start =
                session -> session.startStream(id, command.document().size(), clock);
        // A stream that would be refused must not evict another, and one that cannot be planned is refused now.
        StreamSession session = load(command.session());
        List<SessionEvent> unused = start.apply(session);
        Plan plan = command.defaults().plan(command.document());
        // The document comes first, so that whoever hears of the stream can read it.
        documents.put(id, command, session.creation().expiresAt());
        try {
            cache.plan(id, command::document, command.defaults().planKey(), planned -> plan);
            change(command.session(), start);
        } catch (RuntimeException refused) {
            documents.remove(id);
            throw refused;
        }
        return id;
    }

    void end(SessionId id) {
        change(id, session -> session.end(clock));
    }

    void cancel(SessionId id, StreamId stream) {
        change(id, session -> session.cancelStream(stream, clock));
    }

    void complete(SessionId id, StreamId stream, long frames, long bytes) {
        change(id, session -> session.completeStream(stream, frames, bytes, clock));
        documents.markRead(stream);
    }

    /** Decides on the current state and appends with optimistic concurrency. */
    void change(SessionId id, Function<StreamSession, List<SessionEvent>> decision) {
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            StreamSession session = load(id);
            List<SessionEvent> decided = decision.apply(session);
            if (decided.isEmpty() || sessions.append(session, decided)) {
                decided.forEach(events::publish);
                freeDocuments(session, decided);
                return;
            }
        }
        throw Problem.unavailable("too many requests are changing this session at once");
    }

    /** Frees the document of each stream that these events make unreadable: cancelled, forgotten, or ended with its session. */
    private void freeDocuments(StreamSession before, List<SessionEvent> decided) {
        Set<StreamId> lost = readable(before);
        lost.removeAll(readable(before.apply(decided)));
        lost.forEach(documents::remove);
    }

    private static Set<StreamId> readable(StreamSession session) {
        return session.streams().stream()
                .filter(stream -> !session.hasEnded() && stream.state() != StreamSession.StreamState.CANCELLED)
                .map(StreamSession.Stream::id)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private StreamSession load(SessionId id) {
        return sessions.load(id).orElseThrow(Ids::noSession);
    }
}
