package dev.pjs.session;

import dev.pjs.priority.Priority;
import java.time.Instant;

/** A change to a session. A session's state is the fold of these. */
public sealed interface SessionEvent extends Event {
    /** The session that changed. */
    SessionId sessionId();

    /** The first event of every session. */
    record SessionCreated(
            SessionId sessionId, Instant at, Instant expiresAt, int maxConcurrentStreams, String clientInfo)
            implements SessionEvent {}

    /** The session got its first stream. */
    record SessionActivated(SessionId sessionId, Instant at) implements SessionEvent {}

    /** The last event of every session: it was closed, or it expired. */
    record SessionEnded(SessionId sessionId, Instant at, boolean expired) implements SessionEvent {}

    /** A document was posted. */
    record StreamStarted(SessionId sessionId, Instant at, StreamId streamId, long documentBytes)
            implements SessionEvent {}

    /** A stream was read to its end for the first time. The counts are those of that read. */
    record StreamCompleted(SessionId sessionId, Instant at, StreamId streamId, long frames, long bytes)
            implements SessionEvent {}

    /** A stream was withdrawn, by itself or with its session. */
    record StreamCancelled(SessionId sessionId, Instant at, StreamId streamId) implements SessionEvent {}

    /** A read brought rules of its own, or another threshold than the stream was posted with. */
    record PriorityAdjusted(SessionId sessionId, Instant at, StreamId streamId, Priority threshold, int addedRules)
            implements SessionEvent {}

    /** A request on the session failed. */
    record ErrorOccurred(SessionId sessionId, Instant at, String code, String message) implements SessionEvent {}
}
