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

/** The life of sessions. Thread-safe. Its methods may block on a store, so call them off any event loop. */
@Singleton
public final class SessionService {
    private final SessionCommandHandler commands;
    private final SessionQueryHandler queries;
    private final SessionStore store;
    private final SessionWatches watches;

    @Inject
    SessionService(
            SessionCommandHandler commands,
            SessionQueryHandler queries,
            SessionStore store,
            SessionWatches watches) {
        this.commands = commands;
        this.queries = queries;
        this.store = store;
        this.watches = watches;
    }

    /** Begins a session. */
    public StreamSession create(CreateSession command) {
        return commands.handle(command);
    }

    /** A session that has not expired. One that has been ended can still be looked at for a while. */
    public StreamSession get(SessionId id) {
        return queries.handle(new GetSession(id));
    }

    /** A session's latest events, also for a while after it has ended or expired. */
    public SessionHistory history(SessionId id) {
        return queries.handle(new GetSessionHistory(id));
    }

    /** Whether the store of sessions was within reach when it was last tried. Does not block. */
    public boolean isAvailable() {
        return store.isAvailable();
    }

    /** Ends a session, stops its readers and frees its documents. */
    public void end(SessionId id) {
        commands.handle(new EndSession(get(id).id()));
    }

    /**
     * Does the same for each session whose time is up, and lets readers catch up with what they missed while the store was
     * out of reach. Call it every second or so, on every node: only one of them gets to end a session.
     */
    public void endExpired() {
        watches.retryDeferred();
        commands.handle(new EndExpiredSessions());
    }
}
