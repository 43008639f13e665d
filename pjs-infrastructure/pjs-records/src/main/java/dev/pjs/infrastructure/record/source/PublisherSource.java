package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.Row;
import dev.pjs.infrastructure.record.io.Throwables;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Records from a {@link Flow.Publisher}. At most {@link #PREFETCH} are requested beyond those already written. */
public record PublisherSource(Flow.Publisher<?> publisher) implements RowSource {
    public static final int PREFETCH = 64;

    @Override
    public boolean isRepeatable() {
        return false;
    }

    @Override
    public RowCursor open(ReadOptions readOptions) {
        return new QueueingSubscriber(publisher, new ObjectRow(readOptions));
    }

    private record Terminal(@Nullable Throwable failure) {}

    private static final class QueueingSubscriber implements RowCursor, Flow.Subscriber<Object> {
        // Two extra slots hold the subscription and the terminal signal.
        private final BlockingQueue<Object> signals = new ArrayBlockingQueue<>(PREFETCH + 2);
        private final Flow.Publisher<?> publisher;
        private final ObjectRow row;
        private volatile Flow.@Nullable Subscription subscription;
        private volatile boolean closed;
        private volatile boolean overrun;
        private boolean subscribed;
        private boolean ended;

        /** How many records have been requested and not yet taken from the queue. */
        private int outstanding;

        QueueingSubscriber(Flow.Publisher<?> publisher, ObjectRow row) {
            this.publisher = publisher;
            this.row = row;
        }

        @Override
        public @Nullable Row next() throws IOException {
            if (!subscribed) {
                subscribed = true;
                publisher.subscribe(this);
            }
            while (true) {
                Flow.Subscription demand = subscription;
                // Request only when the queue is empty: request() may block, which would delay queued rows.
                if (demand != null && outstanding <= PREFETCH / 2 && signals.isEmpty()) {
                    int more = PREFETCH - outstanding;
                    outstanding = PREFETCH;
                    demand.request(more);
                }
                Object signal = take();
                if (overrun) {
                    throw new IllegalStateException("the publisher sent more records than were requested");
                } else if (signal instanceof Terminal end) {
                    ended = true;
                    if (end.failure != null) {
                        throw Throwables.propagate(end.failure);
                    }
                    return null;
                } else if (signal != subscription) {
                    outstanding--;
                    return row.next(signal);
                }
            }
        }

        private Object take() throws InterruptedIOException {
            try {
                return signals.take();
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while waiting for a record");
            }
        }

        @Override
        public boolean isReady() {
            return !signals.isEmpty() && outstanding > 0;
        }

        @Override
        public void close() {
            closed = true;
            Flow.Subscription demand = subscription;
            if (demand != null && !ended) {
                demand.cancel();
            }
        }

        @Override
        public void onSubscribe(Flow.Subscription offered) {
            boolean first = subscription == null;
            if (first) {
                subscription = offered;
                onNext(offered);
            }
            if (!first || closed) {
                offered.cancel();
            }
        }

        @Override
        public void onNext(Object signal) {
            if (!signals.offer(Objects.requireNonNull(signal))) {
                overrun = true;
            }
        }

        @Override
        public void onError(Throwable failure) {
            onNext(new Terminal(Objects.requireNonNull(failure)));
        }

        @Override
        public void onComplete() {
            onNext(new Terminal(null));
        }
    }
}
