package dev.pjs.application.answer;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives a body's chunks to a subscriber, as it requests them. Numbers in comments are Reactive Streams rules. */
final class ChunkSubscription implements Flow.Subscription {
    private final Executor workers;
    private final AtomicLong demand = new AtomicLong();

    /** Whoever raises this from zero delivers, so signals never overlap or nest (1.3, 3.3). At first, start does. */
    private final AtomicInteger calls = new AtomicInteger(1);

    private volatile Flow.@Nullable Subscriber<? super ByteBuffer> subscriber;
    private volatile @Nullable RuntimeException failure;
    private @Nullable Chunks chunks;

    private ChunkSubscription(Flow.Subscriber<? super ByteBuffer> subscriber, Executor workers) {
        this.subscriber = subscriber;
        this.workers = workers;
    }

    /** What {@code open} throws goes to the subscriber. */
    static void start(Flow.Subscriber<? super ByteBuffer> subscriber, Supplier<Chunks> open, Executor workers) {
        ChunkSubscription subscription =
                new ChunkSubscription(Objects.requireNonNull(subscriber, "subscriber"), workers);
        try {
            Chunks opened = open.get();
            subscription.chunks = opened;
            opened.onReady(subscription::wake);
        } catch (RuntimeException refused) {
            subscription.failure = refused;
        }
        subscriber.onSubscribe(subscription);
        subscription.drain();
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
        signal();
    }

    private void signal() {
        if (calls.getAndIncrement() == 0) {
            drain();
        }
    }

    /** The waking thread may be a publisher's or a timer's, which must not wait for a subscriber. */
    private void wake() {
        if (calls.getAndIncrement() == 0) {
            try {
                workers.execute(this::drain);
            } catch (RejectedExecutionException busy) {
                ForkJoinPool.commonPool().execute(this::drain);
            }
        }
    }

    private void drain() {
        for (int seen = 1; seen != 0; seen = calls.addAndGet(-seen)) {
            var target = subscriber;
            while (target != null && deliver(target)) {
                target = subscriber;
            }
            if (subscriber == null) {
                release();
            }
        }
    }

    /** Gives one signal, if one is due, and says whether another may be. */
    private boolean deliver(Flow.Subscriber<? super ByteBuffer> target) {
        RuntimeException failed = failure;
        Chunks body = chunks;
        if (failed != null || body == null || body.hasEnded()) {
            subscriber = null;
            release();
            if (failed != null) {
                target.onError(failed);
            } else {
                target.onComplete();
            }
            return false;
        }
        try {
            byte[] chunk = demand.get() > 0 ? body.poll() : null;
            if (chunk != null) {
                demand.decrementAndGet();
                target.onNext(ByteBuffer.wrap(chunk));
            }
            return chunk != null || body.hasEnded();
        } catch (RuntimeException midway) {
            failure = midway;
            return true;
        }
    }

    private void release() {
        Chunks body = chunks;
        chunks = null;
        if (body != null) {
            body.close();
        }
    }
}
