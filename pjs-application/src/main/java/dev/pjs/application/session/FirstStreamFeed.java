package dev.pjs.application.session;

import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.function.Function;

/** Waits on a session that has no readable stream yet, and feeds a delivery with the first that is posted. */
final class FirstStreamFeed implements Feed {
    private final StreamSession initialState;
    private final SessionWatches watches;
    private final Function<StreamId, FrameSource> opener;
    private volatile Subscription watch = () -> {};
    private volatile boolean closed;

    FirstStreamFeed(StreamSession initialState, SessionWatches watches, Function<StreamId, FrameSource> opener) {
        this.initialState = initialState;
        this.watches = watches;
        this.opener = opener;
    }

    @Override
    public void start(Delivery delivery) {
        watch = watches.add(initialState, state -> addFirst(state, delivery), problem -> {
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

    private void addFirst(StreamSession state, Delivery delivery) {
        for (StreamSession.Stream stream : state.streams()) {
            if (!closed && stream.state() != StreamSession.StreamState.CANCELLED) {
                delivery.add(opener.apply(stream.id()));
                delivery.finish();
                close();
            }
        }
    }
}
