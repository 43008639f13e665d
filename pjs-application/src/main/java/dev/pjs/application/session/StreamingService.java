package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Plan;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.concurrent.Executor;

/** The streams of sessions. Thread-safe. Its methods may block or plan a document, so call them off any event loop. */
@Singleton
public final class StreamingService {

    /** What a read needs while it lasts. The executor is for work that may block. */
    record Context(
            SessionCommandHandler commands,
            SessionQueryHandler queries,
            SessionWatches watches,
            EventBus events,
            Clock clock,
            Executor executor) {}

    private final Context context;

    @Inject
    StreamingService(
            SessionCommandHandler commands,
            SessionQueryHandler queries,
            SessionWatches watches,
            EventBus events,
            Clock clock,
            Executor executor) {
        this.context = new Context(commands, queries, watches, events, clock, executor);
    }

    /** Adds a stream to a session. A refusal is noted in the session's history. */
    public StreamId post(PostStream command) {
        try {
            return context.commands.handle(command);
        } catch (RuntimeException refused) {
            Problem problem = Problem.of(refused);
            context.commands.change(
                    command.session(),
                    session -> session.recordError(problem.code(), problem.getMessage(), context.clock));
            throw problem;
        }
    }

    /** Withdraws a stream, stops its readers and frees its document. */
    public void cancel(SessionId session, StreamId stream) {
        context.commands.cancel(session, stream);
    }

    /** The frames of a stream that is there now. */
    public FrameSource read(ReadStream query) {
        StreamSession session = context.queries.live(query.session());
        return open(
                session,
                query,
                context.queries
                        .choose(session, query)
                        .orElseThrow(Ids::noStream)
                        .id());
    }

    /** The same, but if the session has no stream yet, waits for its first. */
    public Feed await(ReadStream query) {
        StreamSession session = context.queries.live(query.session());
        return context.queries
                .choose(session, query)
                .map(stream -> Feed.of(open(session, query, stream.id())))
                .orElseGet(() -> SessionFeed.firstAfter(session, context, id -> open(session, query, id)));
    }

    /**
     * The same, and then each stream that is posted later, until the session ends. Frames carry their stream's id. A reader
     * that reconnects gets every stream that nobody has read to its end.
     */
    public Feed follow(ReadStream query) {
        StreamSession session = context.queries.live(query.session());
        StreamOptions options = query.options();
        var chosen = context.queries.choose(session, query).filter(stream -> !options.resumesFromEnd());
        var present = session.streams().stream()
                .filter(stream -> chosen.filter(stream::equals).isPresent()
                        || (options.resumes() && stream.state() == StreamSession.StreamState.OPEN))
                .map(StreamSession.Stream::id)
                .toList();
        return SessionFeed.following(session, present, context, id -> open(session, query, id));
    }

    private FrameSource open(StreamSession session, ReadStream query, StreamId stream) {
        StreamOptions defaults = context.queries.defaults(stream);
        StreamOptions options = query.options().over(defaults);
        Plan plan = options.window(context.queries.plan(stream, options));
        int addedRules = query.options().rules().size();
        if (addedRules > 0 || !options.minPriority().equals(defaults.minPriority())) {
            context.commands.change(
                    query.session(),
                    current -> current.adjustPriority(stream, options.minPriority(), addedRules, context.clock));
        }
        return new PostedSource(session, stream, plan, context);
    }
}
