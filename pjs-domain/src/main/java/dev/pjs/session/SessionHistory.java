package dev.pjs.session;

import dev.pjs.internal.Internal;
import dev.pjs.session.SessionEvent.SessionCreated;
import java.util.ArrayList;
import java.util.List;

/**
 * A session with its latest events. Immutable and bounded: older events live on only in the state that they were folded
 * into.
 */
public final class SessionHistory {
    /** How many of its latest events a history has. */
    public static final int EVENTS_KEPT = 256;

    private final StreamSession session;
    private final List<SessionEvent> events;

    private SessionHistory(StreamSession session, List<SessionEvent> events) {
        this.session = session;
        this.events = events;
    }

    /** The history of a new session. */
    public static SessionHistory of(SessionCreated creation) {
        return new SessionHistory(StreamSession.of(creation), List.of(creation));
    }

    /** A history that a store took apart: a state, and the events that led up to it, oldest first. */
    @Internal
    public static SessionHistory restore(StreamSession session, List<SessionEvent> events) {
        return new SessionHistory(
                session, List.copyOf(events.subList(Math.max(0, events.size() - EVENTS_KEPT), events.size())));
    }

    /** The history after more events. */
    public SessionHistory append(List<SessionEvent> more) {
        List<SessionEvent> all = new ArrayList<>(events);
        all.addAll(more);
        return restore(session.apply(more), all);
    }

    /** The fold of all the events that there have been. */
    public StreamSession session() {
        return session;
    }

    /** The last 256 events, oldest first. The last of them has the session's version as its number. */
    public List<SessionEvent> events() {
        return events;
    }
}
