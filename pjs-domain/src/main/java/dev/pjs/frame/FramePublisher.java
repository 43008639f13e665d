package dev.pjs.frame;

import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Publishes frames that are pulled without blocking. Numbers in comments are Reactive Streams rules. */
final class FramePublisher implements Flow.Publisher<Frame> {
    /** The frames of one subscriber. */
    interface Source {
        /** The next frame, or null if none is ready yet. */
        @Nullable
        Frame poll();

        default void close() {}
    }

    private final Function<Runnable, Source> open;

    /** The function is given what to run when a frame may have become ready. What it throws goes to the subscriber. */
    FramePublisher(Function<Runnable, Source> open) {
        this.open = open;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super Frame> subscriber) {
        Cursor cursor = new Cursor(Objects.requireNonNull(subscriber, "subscriber"));
        try {
            cursor.source = open.apply(cursor::signal);
        } catch (RuntimeException refused) {
            cursor.failure = refused;
        }
        subscriber.onSubscribe(cursor);
        cursor.drain();
    }

    private static final class Cursor implements Flow.Subscription {
        private final AtomicLong demand = new AtomicLong();

        /** Whoever raises this from zero delivers, so signals never overlap or nest (1.3, 3.3). At first, subscribe does. */
        private final AtomicInteger calls = new AtomicInteger(1);

        private volatile Flow.@Nullable Subscriber<? super Frame> subscriber;
        private volatile @Nullable RuntimeException failure;
        private volatile Source source = () -> null;
        private boolean ended;

        Cursor(Flow.Subscriber<? super Frame> subscriber) {
            this.subscriber = subscriber;
        }

        @Override
        public void request(long count) {
            if (count <= 0) {
                failure = new IllegalArgumentException("3.9: non-positive subscription request");
            } else {
                demand.accumulateAndGet(count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
            }
            signal();
        }

        @Override
        public void cancel() {
            subscriber = null; // 3.13
            source.close();
        }

        void signal() {
            if (calls.getAndIncrement() == 0) {
                drain();
            }
        }

        void drain() {
            for (int seen = 1; seen != 0; seen = calls.addAndGet(-seen)) {
                var target = subscriber;
                while (target != null && deliver(target)) {
                    target = subscriber;
                }
            }
        }

        /** Gives one signal, if one is due. */
        private boolean deliver(Flow.Subscriber<? super Frame> target) {
            RuntimeException failed = failure;
            if (failed != null) {
                cancel();
                target.onError(failed);
                return false;
            } else if (ended) {
                cancel();
                target.onComplete();
                return false;
            }
            Frame frame = demand.get() > 0 ? source.poll() : null;
            if (frame != null) {
                demand.decrementAndGet();
                ended = frame.isLast();
                target.onNext(frame);
            }
            return frame != null;
        }
    }
}
