package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** The life of sessions. Thread-safe. Its methods may block on a store, so call them off any event loop. */
@Singleton
public final class SessionService {
    private final SessionCommandHandler commands;
    private final SessionQueryHandler queries;
    private final SessionStore store;
    private final SessionWatches watches;
    private final Clock clock;

    @Inject
    SessionService(
            SessionCommandHandler commands,
            SessionQueryHandler queries,
            SessionStore store,
            SessionWatches watches,
            Clock clock) {
        this.commands = commands;
        this.queries = queries;
        this.store = store;
        this.watches = watches;
        this.clock = clock;
    }

    /** Begins a session. */
    public StreamSession create(CreateSession command) {
        return commands.handle(command);
    }

    /** A session that has not expired. One that has been ended can still be looked at for a while. */
    public StreamSession get(SessionId id) {
        StreamSession session = queries.session(id);
        if (session.state(clock) == StreamSession.State.EXPIRED) {
            session.requireLive(clock);
        }
        return session;
    }

    /** A session's latest events, also for a while after it has ended or expired. */
    public SessionHistory history(SessionId id) {
        return queries.history(id);
    }

    /** Whether the store of sessions was within reach when it was last tried. Does not block. */
    public boolean isAvailable() {
        return store.isAvailable();
    }

    /** Ends a session, stops its readers and frees its documents. */
    public void end(SessionId id) {
        commands.end(get(id).id());
    }

    /**
     * Does the same for each session whose time is up, and lets readers catch up with what they missed while the store was
     * out of reach. Call it every second or so, on every node: only one of them gets to end a session.
     */
    public void endExpired() {
        watches.catchUp();
        try {
            List<SessionId> overdue = store.overdue();
            while (!overdue.isEmpty()) {
                overdue.forEach(commands::end);
                overdue = store.overdue();
            }
        } catch (Problem problem) {
            // A store that is out of reach has said so, and a session may be gone by now. The next call goes on.
            if (!SessionWatch.mayPass(problem) && problem.status() != 404) {
                throw problem;
            }
        }
    }
}
