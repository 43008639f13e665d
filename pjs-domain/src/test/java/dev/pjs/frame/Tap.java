package dev.pjs.frame;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Flow;

/** A publisher that a test feeds by hand, on its own thread, and that keeps count of what its subscriber has asked. */
final class Tap<T> implements Flow.Publisher<T>, Flow.Subscription {
    private final Queue<T> items = new ArrayDeque<>();
    private Flow.Subscriber<? super T> subscriber;
    private Runnable ending;
    long requested;
    long given;
    int cancellations;

    Tap<T> give(List<? extends T> more) {
        items.addAll(more);
        return flow();
    }

    Tap<T> complete() {
        ending = () -> subscriber.onComplete();
        return flow();
    }

    Tap<T> fail(Throwable failure) {
        ending = () -> subscriber.onError(failure);
        return flow();
    }

    boolean isSubscribed() {
        return subscriber != null;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super T> newcomer) {
        subscriber = newcomer;
        newcomer.onSubscribe(this);
    }

    @Override
    public void request(long count) {
        requested += count;
        flow();
    }

    @Override
    public void cancel() {
        cancellations++;
    }

    private Tap<T> flow() {
        while (given < requested && !items.isEmpty()) {
            given++;
            subscriber.onNext(items.remove());
        }
        if (subscriber != null && items.isEmpty() && ending != null) {
            Runnable once = ending;
            ending = null;
            once.run();
        }
        return this;
    }
}
