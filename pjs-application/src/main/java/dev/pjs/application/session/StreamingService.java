package dev.pjs.application.session;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.SessionCommands.AdjustPriority;
import dev.pjs.application.session.SessionCommands.CancelStream;
import dev.pjs.application.session.SessionQueries.PlanStream;
import dev.pjs.application.session.SessionQueries.PlannedStream;
import dev.pjs.application.session.SessionQueries.SelectedStream;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.internal.Internal;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * Posts, reads and cancels the streams of sessions. Thread-safe. Its methods may block or plan a document, so do not
 * call them on an event loop.
 *
 * <p>The frames of a read come from queries, which change nothing. The session's history also lists reads, so two
 * separate commands follow: one when a reader overrides the priorities, and one when it reaches the last frame.
 */
@Singleton
public final class StreamingService {
    private final SessionCommandHandler commands;
    private final SessionQueryHandler queries;
    private final SessionWatches watches;
    private final EventBus events;
    private final Clock clock;
    private final Executor executor;
    private final Settings settings;

    @Inject
    StreamingService(
            SessionCommandHandler commands,
            SessionQueryHandler queries,
            SessionWatches watches,
            EventBus events,
            Clock clock,
            Executor executor,
            Settings settings) {
        this.commands = commands;
        this.queries = queries;
        this.watches = watches;
        this.events = events;
        this.clock = clock;
        this.executor = executor;
        this.settings = settings;
    }

    /** Adds a stream to a session. If it is rejected, the session's history records why. */
    public StreamId post(PostStream command) {
        return commands.handle(command);
    }

    /** Cancels a stream, stops its readers and frees its document. */
    public void cancel(SessionId session, StreamId stream) {
        commands.handle(new CancelStream(session, stream));
    }

    /** Returns the frames of a stream that has already been posted. */
    public FrameSource read(ReadStream query) {
        SelectedStream selected = queries.handle(query);
        return open(selected.session(), selected.stream().orElseThrow(Ids::noStream), query.options());
    }

    /** Like {@link #read}, with the total of a range of rows. Empty if the session has no stream yet. */
    @Internal
    public Optional<OpenStream> readIfPosted(ReadStream query) {
        SelectedStream selected = queries.handle(query);
        return selected.stream()
                .map(id -> open(selected.session(), id, query.options()))
                .map(source -> new OpenStream(source, source.total));
    }

    /** Like {@link #read}, but if the session has no stream yet, the feed waits for the first. */
    public Feed await(ReadStream query) {
        SelectedStream selected = queries.handle(query);
        StreamSession session = selected.session();
        return selected.stream()
                .map(id -> Feed.of(open(session, id, query.options())))
                .orElseGet(() -> new FirstStreamFeed(session, watches, id -> open(session, id, query.options())));
    }

    /**
     * Like {@link #await}, and then also delivers each stream that is posted later, until the session ends. Frames
     * carry their stream's id. A reader that resumes from one of this feed's event ids gets all that it has not
     * received. One that resumes from a single stream's id gets the streams that nobody has read to their end.
     */
    public Feed follow(ReadStream query) {
        StreamOptions options = query.options();
        Optional<FollowerPosition> resumed = options.after().flatMap(FollowerPosition::parse);
        // The stream that the first request named may be gone by the time the follower reconnects.
        SelectedStream selected = queries.handle(
                resumed.isPresent() ? new ReadStream(query.session(), Optional.empty(), options) : query);
        StreamSession session = selected.session();
        return new FollowerFeed(
                session,
                resumed.orElseGet(() -> startingPosition(selected, options)),
                options,
                settings.get(Setting.MAX_STREAMS_PER_CONNECTION),
                watches,
                (id, resuming) -> open(session, id, resuming));
    }

    private static FollowerPosition startingPosition(SelectedStream selected, StreamOptions options) {
        FollowerPosition position = FollowerPosition.endOf(selected.session());
        boolean afterEnd = options.resumesFromEnd();
        for (StreamSession.Stream stream : selected.session().streams()) {
            boolean isFirst = !afterEnd && selected.stream().equals(Optional.of(stream.id()));
            if (isFirst || (options.resumes() && stream.state() == StreamSession.StreamState.OPEN)) {
                position.setPending(
                        stream.number(), afterEnd ? null : options.after().orElse(null));
            }
        }
        return position;
    }

    private PostedSource open(StreamSession session, StreamId stream, StreamOptions options) {
        PlannedStream planned = queries.handle(new PlanStream(stream, options));
        if (planned.prioritiesChanged()) {
            int addedRules = options.rules().size();
            commands.handle(new AdjustPriority(session.id(), stream, planned.threshold(), addedRules));
        }
        return new PostedSource(session, stream, planned.plan(), commands, watches, events, clock, executor);
    }
}
