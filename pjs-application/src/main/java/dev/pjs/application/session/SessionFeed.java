package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.StreamingService.Context;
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
    private final StreamSession atStart;
    private final boolean follows;
    private final Context context;
    private final Function<StreamId, FrameSource> opener;

    /** Streams from before the start that are still to be added. */
    private final Set<StreamId> present;

    private long newestSeen;
    private volatile Subscription watch = () -> {};
    private volatile boolean closed;

    private SessionFeed(
            StreamSession atStart,
            boolean follows,
            List<StreamId> present,
            Context context,
            Function<StreamId, FrameSource> opener) {
        this.atStart = atStart;
        this.follows = follows;
        this.present = new HashSet<>(present);
        this.context = context;
        this.opener = opener;
        this.newestSeen = atStart.statistics().started();
    }

    /** The first stream that is posted after this state, alone. */
    static Feed firstAfter(StreamSession state, Context context, Function<StreamId, FrameSource> opener) {
        return new SessionFeed(state, false, List.of(), context, opener);
    }

    /** Some streams of this state, and all that are posted after it. */
    static Feed following(
            StreamSession state, List<StreamId> present, Context context, Function<StreamId, FrameSource> opener) {
        return new SessionFeed(state, true, present, context, opener);
    }

    @Override
    public void start(Delivery delivery) {
        watch = context.watches().add(atStart, state -> addNew(state, delivery), problem -> {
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

    /** If this throws, it may be called again, and goes on with the stream that it failed on. */
    private void addNew(StreamSession state, Delivery delivery) {
        for (StreamSession.Stream stream : state.streams()) {
            boolean wanted = stream.number() > newestSeen || present.contains(stream.id());
            if (wanted && !closed && stream.state() != StreamSession.StreamState.CANCELLED) {
                add(stream.id(), delivery);
            }
            present.remove(stream.id());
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
            if (SessionWatch.mayPass(problem)) {
                throw problem;
            }
            delivery.refuse(stream.value(), problem);
        }
    }
}
