package dev.pjs.application.session;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.Optional;

/**
 * The queries that only this package issues, and their results. The public query is {@link ReadStream}. Each has one
 * {@code handle} method in {@link SessionQueryHandler}.
 */
final class SessionQueries {
    private SessionQueries() {}

    /** Asks for a session that has not expired. It may have been ended. */
    record GetSession(SessionId session) {}

    /** Asks for a session that has neither expired nor been ended. */
    record GetLiveSession(SessionId session) {}

    /** Asks for a session's latest events, in any state. */
    record GetSessionHistory(SessionId session) {}

    /** Asks for the frames of a stream, with the reader's options applied over those that it was posted with. */
    record PlanStream(StreamId stream, StreamOptions options) {}

    /**
     * The result of {@link ReadStream}.
     *
     * @param stream the stream that the query names, or else the newest that is not cancelled; empty if there is none
     */
    record SelectedStream(StreamSession session, Optional<StreamId> stream) {}

    /**
     * The result of {@link PlanStream}.
     *
     * @param threshold the lowest priority that the plan includes
     * @param prioritiesChanged whether the reader added rules or changed the threshold
     */
    record PlannedStream(Plan plan, Priority threshold, boolean prioritiesChanged) {}
}
