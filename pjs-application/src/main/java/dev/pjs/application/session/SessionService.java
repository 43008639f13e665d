package dev.pjs.application.session;

import dev.pjs.application.session.SessionCommands.EndExpiredSessions;
import dev.pjs.application.session.SessionCommands.EndSession;
import dev.pjs.application.session.SessionQueries.GetSession;
import dev.pjs.application.session.SessionQueries.GetSessionHistory;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/**
 * Creates, reads and ends sessions. Thread-safe. Its methods may block on a store, so do not call them on an event
 * loop.
 */
@Singleton
public final class SessionService {
    private final SessionCommandHandler commands;
    private final SessionQueryHandler queries;
    private final SessionStore store;
    private final SessionWatches watches;

    @Inject
    SessionService(
            SessionCommandHandler commands, SessionQueryHandler queries, SessionStore store, SessionWatches watches) {
        this.commands = commands;
        this.queries = queries;
        this.store = store;
        this.watches = watches;
    }

    /** Creates a session. */
    public StreamSession create(CreateSession command) {
        return commands.handle(command);
    }

    /**
     * Returns a session that has not expired. An ended session stays readable for {@link
     * SessionStore#REMEMBERED_AFTER_END}.
     */
    public StreamSession get(SessionId id) {
        return queries.handle(new GetSession(id));
    }

    /** A session's latest events, also for a while after it has ended or expired. */
    public SessionHistory history(SessionId id) {
        return queries.handle(new GetSessionHistory(id));
    }

    /** Whether the last call to the session store succeeded. Does not block. */
    public boolean isAvailable() {
        return store.isAvailable();
    }

    /** Ends a session, stops its readers and frees its documents. */
    public void end(SessionId id) {
        commands.handle(new EndSession(get(id).id()));
    }

    /**
     * Ends every session whose timeout has passed, and retries the updates that readers missed while the store was
     * unavailable. Call it about once a second on every node; each session is ended by only one of them.
     */
    public void endExpired() {
        watches.retryDeferred();
        commands.handle(new EndExpiredSessions());
    }
}
