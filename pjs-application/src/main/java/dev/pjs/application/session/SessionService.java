package dev.pjs.application.session;

import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The life of sessions. Thread-safe. Its methods may block on a store, so call them off any event loop. */
@Singleton
public final class SessionService {
    private final SessionCommandHandler commands;
    private final SessionQueryHandler queries;
    private final SessionStore store;
    private final Clock clock;

    @Inject
    SessionService(SessionCommandHandler commands, SessionQueryHandler queries, SessionStore store, Clock clock) {
        this.commands = commands;
        this.queries = queries;
        this.store = store;
        this.clock = clock;
    }

    /** Begins a session. */
    public StreamSession create(CreateSession command) {
        return commands.handle(command);
    }

    /** A session that has not expired. One that has been ended can still be looked at for a while. */
    public StreamSession get(SessionId id) {
        StreamSession session = queries.history(id).session();
        if (session.state(clock) == StreamSession.State.EXPIRED) {
            session.requireLive(clock);
        }
        return session;
    }

    /** A session's latest events, also for a while after it has ended or expired. */
    public SessionHistory history(SessionId id) {
        return queries.history(id);
    }

    /** Ends a session, stops its readers and frees its documents. */
    public void end(SessionId id) {
        commands.end(get(id).id());
    }

    /** Does the same for each session whose time is up. Call it every second or so. */
    public void endExpired() {
        store.overdue().forEach(commands::end);
    }
}
