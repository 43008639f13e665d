package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Feeds a delivery with the streams of a session as they are posted. */
final class SessionFeed implements Feed {
    private final StreamSession initialState;
    private final boolean follows;
    private final SessionWatches watches;
    private final Function<StreamId, FrameSource> opener;

    /** Streams that were posted before this feed started, and have not been added yet. */
    private final Set<StreamId> existing;

    private long newestSeen;
    private volatile Subscription watch = () -> {};
    private volatile boolean closed;

    private SessionFeed(
            StreamSession initialState,
            boolean follows,
            List<StreamId> existing,
            SessionWatches watches,
            Function<StreamId, FrameSource> opener) {
        this.initialState = initialState;
        this.follows = follows;
        this.existing = new HashSet<>(existing);
        this.watches = watches;
        this.opener = opener;
        this.newestSeen = initialState.statistics().started();
    }

    /** A feed of only the first stream that is posted after this state. */
    static Feed firstAfter(StreamSession state, SessionWatches watches, Function<StreamId, FrameSource> opener) {
        return new SessionFeed(state, false, List.of(), watches, opener);
    }

    /** A feed of the given existing streams, and of every stream that is posted after this state. */
    static Feed following(
            StreamSession state,
            List<StreamId> existing,
            SessionWatches watches,
            Function<StreamId, FrameSource> opener) {
        return new SessionFeed(state, true, existing, watches, opener);
    }

    @Override
    public void start(Delivery delivery) {
        watch = watches.add(initialState, state -> addNew(state, delivery), problem -> {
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

    /** Adds the streams not yet delivered. If it throws, a later call continues with the stream that failed. */
    private void addNew(StreamSession state, Delivery delivery) {
        for (StreamSession.Stream stream : state.streams()) {
            boolean wanted = stream.number() > newestSeen || existing.contains(stream.id());
            if (wanted && !closed && stream.state() != StreamSession.StreamState.CANCELLED) {
                add(stream.id(), delivery);
            }
            existing.remove(stream.id());
            newestSeen = Math.max(newestSeen, stream.number());
        }
    }

    private void add(StreamId stream, Delivery delivery) {
        if (!follows) {
            delivery.add(opener.apply(stream));
            delivery.finish();
            close();
            return;
        }
        try {
            delivery.add(stream.value(), opener.apply(stream));
        } catch (RuntimeException failure) {
            Problem problem = Problem.of(failure);
            if (problem.isRetryable()) {
                throw problem;
            }
            delivery.refuse(stream.value(), problem);
        }
    }
}
