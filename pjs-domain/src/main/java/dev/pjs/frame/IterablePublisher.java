package dev.pjs.frame;

import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Publishes the items of an iterable that neither blocks nor throws. Numbers in comments are Reactive Streams rules. */
final class IterablePublisher<T> implements Flow.Publisher<T> {
    private final Iterable<T> items;

    IterablePublisher(Iterable<T> items) {
        this.items = items;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super T> subscriber) {
        Cursor<T> cursor = new Cursor<>(items.iterator(), Objects.requireNonNull(subscriber, "subscriber"));
        subscriber.onSubscribe(cursor);
        cursor.drain();
    }

    private static final class Cursor<T> implements Flow.Subscription {
        private final Iterator<T> items;
        private final AtomicLong demand = new AtomicLong();

        /** Whoever raises this from zero delivers, so signals never overlap or nest (1.3, 3.3). At first, subscribe does. */
        private final AtomicInteger calls = new AtomicInteger(1);

        private volatile Flow.@Nullable Subscriber<? super T> subscriber;
        private volatile boolean badRequest;

        Cursor(Iterator<T> items, Flow.Subscriber<? super T> subscriber) {
            this.items = items;
            this.subscriber = subscriber;
        }

        @Override
        public void request(long count) {
            if (count <= 0) {
                badRequest = true;
            } else {
                demand.accumulateAndGet(count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
            }
            if (calls.getAndIncrement() == 0) {
                drain();
            }
        }

        @Override
        public void cancel() {
            subscriber = null; // 3.13
        }

        void drain() {
            for (int seen = 1; seen != 0; seen = calls.addAndGet(-seen)) {
                for (var target = subscriber; target != null; target = subscriber) {
                    if (badRequest) {
                        cancel();
                        target.onError(new IllegalArgumentException("3.9: non-positive subscription request"));
                    } else if (!items.hasNext()) {
                        cancel();
                        target.onComplete();
                    } else if (demand.get() > 0) {
                        demand.decrementAndGet();
                        target.onNext(items.next());
                    } else {
                        break;
                    }
                }
            }
        }
    }
}
