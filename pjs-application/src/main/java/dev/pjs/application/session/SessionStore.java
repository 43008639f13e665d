package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import java.util.List;
import java.util.Optional;

/**
 * The port to the sessions' events. Thread-safe; its methods may block. A store that is full throws {@link
 * Problem#unavailable}. It remembers an ended session for a while, so that clients learn what became of it.
 */
public interface SessionStore {

    /** Begins a history. */
    void create(SessionCreated creation);

    /** A session's history, if it is known. */
    Optional<SessionHistory> load(SessionId id);

    /** Appends events if the session still has the version that they were decided on, and says whether it had. */
    boolean append(SessionId id, long expectedVersion, List<SessionEvent> events);

    /** Runs a callback after every append to a session. The callback must not block. */
    Subscription watch(SessionId id, Runnable onChange);

    /** The sessions whose time is up and that have not ended yet. */
    List<SessionId> overdue();

    /** How many sessions have neither ended nor expired. */
    long countLive();

    /** How many sessions have ever been created in this store. */
    long countCreated();
}
