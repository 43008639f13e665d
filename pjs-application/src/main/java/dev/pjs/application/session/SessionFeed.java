package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.StreamingService.Context;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.List;
import java.util.function.Function;

/** Feeds a delivery with the streams of a session as they are posted. */
final class SessionFeed implements Feed {
    private final StreamSession atStart;
    private final boolean follows;
    private final Context context;
    private final Function<StreamId, FrameSource> opener;

    /** Streams from before the start that are still to be added. */
    private List<StreamId> present;

    private long newestSeen;
    private volatile Subscription watch = () -> {};

    private SessionFeed(
            StreamSession atStart,
            boolean follows,
            List<StreamId> present,
            Context context,
            Function<StreamId, FrameSource> opener) {
        this.atStart = atStart;
        this.follows = follows;
        this.present = present;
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
        SessionWatch watching = new SessionWatch(atStart.id(), context, state -> addNew(state, delivery), problem -> {
            delivery.refuse(null, problem);
            delivery.finish();
        });
        watch = watching;
        watching.start();
    }

    @Override
    public void close() {
        watch.close();
    }

    private void addNew(StreamSession state, Delivery delivery) {
        for (StreamSession.Stream stream : state.streams()) {
            boolean wanted = stream.number() > newestSeen || present.contains(stream.id());
            if (!wanted || stream.state() == StreamSession.StreamState.CANCELLED) {
                continue;
            }
            if (!follows) {
                delivery.add(opener.apply(stream.id()));
                delivery.finish();
                close();
                return;
            }
            try {
                delivery.add(stream.id().value(), opener.apply(stream.id()));
            } catch (RuntimeException failure) {
                delivery.refuse(stream.id().value(), Problem.of(failure));
            }
        }
        newestSeen = state.statistics().started();
        present = List.of();
    }
}
