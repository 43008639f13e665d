package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.StreamingService.Context;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Shows a reader its session now and after each change, one look at a time and off the changing thread. Changes that come
 * together give one look. The first failure, such as the session's end, is the last call.
 */
final class SessionWatch implements Subscription {
    private final SessionId id;
    private final Context context;
    private final Consumer<StreamSession> onState;
    private final Consumer<Problem> onFailure;
    private final AtomicInteger changes = new AtomicInteger();
    private volatile Subscription subscription = () -> {};
    private volatile boolean closed;

    SessionWatch(SessionId id, Context context, Consumer<StreamSession> onState, Consumer<Problem> onFailure) {
        this.id = id;
        this.context = context;
        this.onState = onState;
        this.onFailure = onFailure;
    }

    void start() {
        subscription = context.store().watch(id, this::changed);
        changed();
    }

    @Override
    public void close() {
        closed = true;
        subscription.close();
    }

    private void changed() {
        try {
            if (changes.getAndIncrement() == 0) {
                context.executor().execute(this::look);
            }
        } catch (RejectedExecutionException busy) {
            fail(Problem.unavailable("the server is too busy to go on with this stream"));
        }
    }

    private void look() {
        try {
            for (int seen = changes.get(); seen != 0 && !closed; seen = changes.addAndGet(-seen)) {
                onState.accept(context.queries().live(id));
            }
        } catch (RuntimeException failure) {
            fail(Problem.of(failure));
        }
    }

    private void fail(Problem problem) {
        close();
        onFailure.accept(problem);
    }
}
