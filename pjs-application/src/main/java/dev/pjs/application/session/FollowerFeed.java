package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FeedPosition;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.session.StreamSession.Stream;
import dev.pjs.session.StreamSession.StreamState;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a delivery with every stream of a session that a follower has not received, and with those posted later. Streams
 * are opened on a worker, while the delivery's thread moves the position, so this object's lock guards the position.
 */
final class FollowerFeed implements Feed, FeedPosition {
    private final StreamSession initialState;
    private final FollowerPosition position;
    private final StreamOptions options;
    private final int maxStreams;
    private final SessionWatches watches;
    private final BiFunction<StreamId, StreamOptions, FrameSource> opener;
    /** The streams that the delivery has and that have not ended, by name. */
    private final Map<String, Stream> running = new HashMap<>();

    private volatile Runnable finish = () -> {};
    private volatile Subscription watch = () -> {};
    private volatile boolean closed;

    FollowerFeed(
            StreamSession initialState,
            FollowerPosition position,
            StreamOptions options,
            int maxStreams,
            SessionWatches watches,
            BiFunction<StreamId, StreamOptions, FrameSource> opener) {
        this.initialState = initialState;
        this.position = position;
        this.options = options;
        this.maxStreams = maxStreams;
        this.watches = watches;
        this.opener = opener;
    }

    @Override
    public void start(Delivery delivery) {
        finish = delivery::finish;
        delivery.demand();
        watch = watches.add(initialState, state -> addPending(state, delivery), problem -> {
            delivery.refuse(null, problem);
            delivery.finish();
        });
        if (closed) {
            watch.close();
        }
    }

    @Override
    public void close() {
        closed = true;
        watch.close();
    }

    @Override
    public Optional<FeedPosition> position() {
        return Optional.of(this);
    }

    @Override
    public synchronized String prefix() {
        return position.toString();
    }

    @Override
    public synchronized void advance(@Nullable String name, String id, Frame frame) {
        Stream stream = name == null ? null : running.get(name);
        if (stream == null) {
            return;
        } else if (!frame.isLast()) {
            position.setPending(stream.number(), id + ':' + frame.seq());
        } else if (Problem.isRetryable(frame)) {
            // The stream stays pending. Ending the response makes the follower come back for the rest.
            finish.run();
        } else {
            position.setReceived(stream.number());
            running.remove(name);
        }
    }

    /** If this throws a retryable problem, it is called again a little later. */
    private void addPending(StreamSession state, Delivery delivery) {
        long lost = catchUp(state);
        if (lost > 0) {
            delivery.refuse(
                    null,
                    new Problem(
                            410, "stream_evicted", "the session no longer has " + lost + " of this reader's streams"));
        }
        for (Stream stream : state.streams()) {
            if (!closed) {
                claim(stream).ifPresent(resuming -> add(stream, resuming, delivery));
            }
        }
    }

    private synchronized long catchUp(StreamSession state) {
        return position.catchUp(state);
    }

    /** Marks a stream as running and returns the options to read it with, if it is to be added. */
    private synchronized Optional<StreamOptions> claim(Stream stream) {
        String resumePoint = position.resumePoint(stream.number());
        if (!position.isPending(stream.number())
                || running.containsKey(stream.id().value())) {
            return Optional.empty();
        } else if (stream.state() == StreamState.CANCELLED && resumePoint == null) {
            position.setReceived(stream.number());
            return Optional.empty();
        } else if (running.size() >= maxStreams) {
            throw Problem.unavailable("the follower has not caught up");
        }
        // After a restore from a snapshot, a stream that is still being sent may have had this number.
        running.values().removeIf(other -> other.number() == stream.number());
        running.put(stream.id().value(), stream);
        return Optional.of(options.resuming(resumePoint));
    }

    private void add(Stream stream, StreamOptions resuming, Delivery delivery) {
        String name = stream.id().value();
        try {
            if (stream.state() == StreamState.CANCELLED) {
                throw new Problem(410, "stream_cancelled", "the stream has been cancelled");
            }
            delivery.add(name, opener.apply(stream.id(), resuming));
        } catch (RuntimeException failure) {
            Problem problem = Problem.of(failure);
            if (problem.isRetryable()) {
                unclaim(name);
                throw problem;
            }
            delivery.refuse(name, problem);
        }
    }

    private synchronized void unclaim(String name) {
        running.remove(name);
    }
}
