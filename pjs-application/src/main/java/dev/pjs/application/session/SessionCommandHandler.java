package dev.pjs.application.session;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionCommands.AdjustPriority;
import dev.pjs.application.session.SessionCommands.CancelStream;
import dev.pjs.application.session.SessionCommands.CompleteStream;
import dev.pjs.application.session.SessionCommands.EndExpiredSessions;
import dev.pjs.application.session.SessionCommands.EndSession;
import dev.pjs.application.session.SessionCommands.RecordError;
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

/**
 * Handles every command that changes a session. It loads the session, asks it which events the command produces,
 * appends and publishes those, and stores or frees the posted documents to match.
 */
@Singleton
final class SessionCommandHandler {
    /** An append fails only when another command won the race, so this many failures mean extreme contention. */
    private static final int MAX_ATTEMPTS = 200;

    private final SessionStore sessions;
    private final PostedStore documents;
    private final DocumentCache cache;
    private final EventBus events;
    private final ResourceGuard guard;
    private final Clock clock;
    private final Settings settings;

    @Inject
    SessionCommandHandler(
            SessionStore sessions,
            PostedStore documents,
            DocumentCache cache,
            EventBus events,
            ResourceGuard guard,
            Clock clock,
            Settings settings) {
        this.sessions = sessions;
        this.documents = documents;
        this.cache = cache;
        this.events = events;
        this.guard = guard;
        this.clock = clock;
        this.settings = settings;
    }

    StreamSession handle(CreateSession command) {
        Duration maxTimeout = settings.get(Setting.MAX_SESSION_TIMEOUT);
        if (command.maxConcurrentStreams() > settings.get(Setting.MAX_STREAMS_PER_SESSION)) {
            throw settings.exceeded(Setting.MAX_STREAMS_PER_SESSION, "max_concurrent_streams is too high");
        } else if (command.timeout().compareTo(maxTimeout) > 0) {
            throw new LimitExceededException(
                    "timeout_seconds is too high", Setting.MAX_SESSION_TIMEOUT.name(), maxTimeout.toSeconds());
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

    /** A rejected stream is recorded in the session's history. */
    StreamId handle(PostStream command) {
        try {
            return startStream(command);
        } catch (RuntimeException rejected) {
            Problem problem = Problem.of(rejected);
            handle(new RecordError(command.session(), problem));
            throw problem;
        }
    }

    void handle(EndSession command) {
        update(command.session(), session -> session.end(clock));
    }

    void handle(EndExpiredSessions command) {
        try {
            for (List<SessionId> expired = sessions.overdue(); !expired.isEmpty(); expired = sessions.overdue()) {
                expired.forEach(id -> handle(new EndSession(id)));
            }
        } catch (Problem problem) {
            // The store logs its own outages, and a session may have been deleted meanwhile. The next run continues.
            if (!problem.isRetryable() && problem.kind() != Problem.Kind.NOT_FOUND) {
                throw problem;
            }
        }
    }

    void handle(CancelStream command) {
        update(command.session(), session -> session.cancelStream(command.stream(), clock));
    }

    void handle(CompleteStream command) {
        update(
                command.session(),
                session -> session.completeStream(command.stream(), command.frames(), command.bytes(), clock));
        documents.markRead(command.stream());
    }

    void handle(AdjustPriority command) {
        recordIfPossible(
                command.session(),
                session -> session.adjustPriority(command.stream(), command.threshold(), command.addedRules(), clock));
    }

    void handle(RecordError command) {
        Problem problem = command.problem();
        recordIfPossible(
                command.session(), session -> session.recordError(problem.code(), problem.getMessage(), clock));
    }

    private StreamId startStream(PostStream command) {
        StreamId id = StreamId.random();
        Function<StreamSession, List<SessionEvent>> start =
                session -> session.startStream(id, command.document().size(), clock);
        // Check the session's limits and plan the document before storing it, because storing may evict another.
        StreamSession session = load(command.session());
        List<SessionEvent> unused = start.apply(session);
        Plan plan = guard.plan(command.document(), command.defaults().rules(), command.defaults()::plan);
        // Store the document before appending the event, so that a reader who sees the event finds the document.
        documents.put(id, command, session.creation().expiresAt());
        try {
            cache.plan(id, command::document, command.defaults().planKey(), planned -> plan);
            update(command.session(), start);
        } catch (RuntimeException rejected) {
            documents.remove(id);
            throw rejected;
        }
        return id;
    }

    /** For events that only add to the history: a store that is full or unavailable does not fail their request. */
    private void recordIfPossible(SessionId id, Function<StreamSession, List<SessionEvent>> decision) {
        try {
            update(id, decision);
        } catch (Problem problem) {
            if (!problem.isRetryable()) {
                throw problem;
            }
        }
    }

    /** Loads the session, computes the events and appends them. Retries if the session changed in between. */
    private void update(SessionId id, Function<StreamSession, List<SessionEvent>> decision) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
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

    /**
     * Frees the document of each stream that these events make unreadable: cancelled, forgotten, or ended with its
     * session.
     */
    private void freeDocuments(StreamSession before, List<SessionEvent> decided) {
        Set<StreamId> unreadable = readable(before);
        unreadable.removeAll(readable(before.apply(decided)));
        unreadable.forEach(documents::remove);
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
