package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.SessionCommands.CompleteStream;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.session.FrameGenerated;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.time.Clock;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One reader's frames of a posted stream. It fails as soon as the stream is cancelled or its session ends. It withholds
 * the last frame until the session has recorded the stream as complete, so that a client that has seen the end can post
 * again without exceeding the session's stream limit.
 */
final class PostedSource implements FrameSource {
    /** If the frames are a range of rows, how many there are in all. */
    final OptionalInt total;

    private final StreamSession session;
    private final StreamId stream;
    private final String id;
    private final int documentBytes;
    private final Iterator<Frame> frames;
    private final SessionCommandHandler commands;
    private final SessionWatches watches;
    private final EventBus events;
    private final Clock clock;
    private final Executor executor;
    private Subscription watch = () -> {};
    private Runnable wake = () -> {};
    private long count;
    private long bytes;
    private volatile @Nullable Frame last;
    private volatile @Nullable Problem failure;

    PostedSource(
            StreamSession session,
            StreamId stream,
            Plan plan,
            SessionCommandHandler commands,
            SessionWatches watches,
            EventBus events,
            Clock clock,
            Executor executor) {
        this.session = session;
        this.stream = stream;
        this.id = plan.id();
        this.documentBytes = plan.document().size();
        this.total = plan.total();
        this.frames = plan.iterator();
        this.commands = commands;
        this.watches = watches;
        this.events = events;
        this.clock = clock;
        this.executor = executor;
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
        watch = watches.add(session, this::check, this::fail);
    }

    @Override
    public @Nullable Frame poll() {
        Problem problem = failure;
        if (problem != null) {
            throw problem;
        } else if (!frames.hasNext()) {
            return last;
        }
        Frame frame = frames.next();
        count++;
        bytes += frame.size();
        if (events.isWanted(FrameGenerated.class)) {
            events.publish(new FrameGenerated(
                    session.id(), clock.instant(), stream, frame.seq(), frame.priority(), frame.size()));
        }
        if (frames.hasNext()) {
            return frame;
        }
        watch.close();
        try {
            executor.execute(() -> complete(frame));
        } catch (RejectedExecutionException busy) {
            throw Problem.unavailable("the server is too busy to finish this stream");
        }
        return null;
    }

    @Override
    public Optional<String> id() {
        return Optional.of(id);
    }

    @Override
    public OptionalLong expectedBytes() {
        return OptionalLong.of(documentBytes);
    }

    @Override
    public void close() {
        watch.close();
    }

    private void check(StreamSession state) {
        // A session drops old completed streams from its list. A reader that is still on such a stream may continue.
        if (state.streams().stream().anyMatch(known -> known.id().equals(stream))) {
            state.readable(stream, clock);
        }
    }

    private void complete(Frame end) {
        try {
            commands.handle(new CompleteStream(session.id(), stream, count, bytes));
            last = end;
            wake.run();
        } catch (RuntimeException refused) {
            fail(Problem.of(refused));
        }
    }

    private void fail(Problem problem) {
        failure = problem;
        wake.run();
    }
}
