package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;

/**
 * The commands that only this package issues. The public ones are {@link CreateSession} and {@link PostStream}. Each
 * has one {@code handle} method in {@link SessionCommandHandler}.
 */
final class SessionCommands {
    private SessionCommands() {}

    /** Ends a session and frees its documents. */
    record EndSession(SessionId session) {}

    /** Ends every session whose timeout has passed. */
    record EndExpiredSessions() {}

    /** Cancels a stream and frees its document. */
    record CancelStream(SessionId session, StreamId stream) {}

    /** Records that a reader has received a stream to its end, which allows the store to evict the document. */
    record CompleteStream(SessionId session, StreamId stream, long frames, long bytes) {}

    /** Records that a reader asked for other priorities than the stream was posted with. */
    record AdjustPriority(SessionId session, StreamId stream, Priority threshold, int addedRules) {}

    /** Records a rejected request in the session's history. */
    record RecordError(SessionId session, Problem problem) {}
}
