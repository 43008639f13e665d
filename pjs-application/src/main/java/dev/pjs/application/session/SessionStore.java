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
 * The port that stores each session as a list of events. Thread-safe; its methods may block unless they say otherwise.
 * A store that is full or cannot be reached throws {@link Problem#unavailable}.
 */
public interface SessionStore extends AutoCloseable {
    /** How long an ended or expired session stays readable, unless the store needs the space sooner. */
    Duration REMEMBERED_AFTER_END = Duration.ofMinutes(10);

    /** Stores the first event of a new session. */
    void create(SessionCreated creation);

    /** A session's state, if it is known. */
    Optional<StreamSession> load(SessionId id);

    /** A session's state and its latest events, if it is known. */
    Optional<SessionHistory> history(SessionId id);

    /** Appends events unless the session has changed since {@code decidedOn} was loaded. Returns whether it did. */
    boolean append(StreamSession decidedOn, List<SessionEvent> events);

    /** Runs a callback whenever a session may have changed, on any node. Neither this nor the callback may block. */
    Subscription watch(SessionId id, Runnable onChange);

    /** Sessions that have expired but not been ended. May return only some; call again after ending those. */
    List<SessionId> overdue();

    /** How many sessions have neither ended nor expired. While the store is unavailable, the last known count. */
    long countLive();

    /** How many sessions were ever created in this store. While it is unavailable, the last known count. */
    long countCreated();

    /** Whether the last call to the store succeeded. Does not block. */
    default boolean isAvailable() {
        return true;
    }

    /** Releases connections and threads. Data stored outside this process is kept. */
    @Override
    default void close() {}
}
