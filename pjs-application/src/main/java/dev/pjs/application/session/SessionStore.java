package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The port to the sessions' events. Thread-safe; its methods may block unless they say otherwise. A store that is full or
 * out of reach throws {@link Problem#unavailable}.
 */
public interface SessionStore extends AutoCloseable {
    /** How long clients can learn what became of a session, unless its room is needed sooner. */
    Duration REMEMBERED_AFTER_END = Duration.ofMinutes(10);

    /** Begins a history. */
    void create(SessionCreated creation);

    /** A session's state, if it is known. */
    Optional<StreamSession> load(SessionId id);

    /** The same with its latest events. */
    Optional<SessionHistory> history(SessionId id);

    /** Appends events if the session is still in the state that they were decided on, and says whether it was. */
    boolean append(StreamSession decidedOn, List<SessionEvent> events);

    /** Runs a callback whenever a session may have changed, on any node. Neither this nor the callback may block. */
    Subscription watch(SessionId id, Runnable onChange);

    /** Sessions whose time is up and that have not ended yet. If there are many, the rest come once these have ended. */
    List<SessionId> overdue();

    /** How many sessions have neither ended nor expired; while the store is out of reach, the last count. */
    long countLive();

    /** How many sessions have ever been created in this store; while it is out of reach, the last count. */
    long countCreated();

    /** Whether the store was within reach when it was last tried. Does not block. */
    default boolean isAvailable() {
        return true;
    }

    /** Lets go of connections and threads. What is stored outside this process stays. */
    @Override
    default void close() {}
}
