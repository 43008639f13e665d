package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.StreamingService.Context;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.session.FrameGenerated;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One read of a posted stream. It fails as soon as the stream is cancelled or its session ends. It holds its last frame
 * back until the session has noted the read, so that a client which has seen the end can post again at once.
 */
final class PostedSource implements FrameSource {
    private final StreamSession session;
    private final StreamId stream;
    private final String id;
    private final Iterator<Frame> frames;
    private final Context context;
    private Subscription watch = () -> {};
    private Runnable wake = () -> {};
    private long count;
    private long bytes;
    private volatile @Nullable Frame last;
    private volatile @Nullable Problem failure;

    PostedSource(StreamSession session, StreamId stream, Plan plan, Context context) {
        this.session = session;
        this.stream = stream;
        this.id = plan.id();
        this.frames = plan.iterator();
        this.context = context;
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
        watch = context.watches().add(session, this::check, this::fail);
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
        if (context.events().isWanted(FrameGenerated.class)) {
            context.events()
                    .publish(new FrameGenerated(
                            session.id(),
                            context.clock().instant(),
                            stream,
                            frame.seq(),
                            frame.priority(),
                            frame.size()));
        }
        if (frames.hasNext()) {
            return frame;
        }
        watch.close();
        try {
            context.executor().execute(() -> complete(frame));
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
    public void close() {
        watch.close();
    }

    private void check(StreamSession state) {
        // A stream that was read long ago may be forgotten while this reader still has it. That is no reason to stop.
        if (state.streams().stream().anyMatch(known -> known.id().equals(stream))) {
            state.readable(stream, context.clock());
        }
    }

    private void complete(Frame end) {
        try {
            context.commands().complete(session.id(), stream, count, bytes);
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
