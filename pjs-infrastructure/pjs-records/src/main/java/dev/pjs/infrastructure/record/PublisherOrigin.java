package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Records that a publisher gives, never asked for more than a few ahead of those that have been written. */
record PublisherOrigin(Flow.Publisher<?> publisher) implements Origin {
    static final int AHEAD = 64;

    @Override
    public boolean isRepeatable() {
        return false;
    }

    @Override
    public Cursor open(Reading reading) {
        return new Inbox(publisher, new ObjectRow(reading));
    }

    private record End(@Nullable Throwable failure) {}

    private static final class Inbox implements Cursor, Flow.Subscriber<Object> {
        // Beside the records, it has room for the subscription and the end.
        private final BlockingQueue<Object> signals = new ArrayBlockingQueue<>(AHEAD + 2);
        private final Flow.Publisher<?> publisher;
        private final ObjectRow row;
        private volatile Flow.@Nullable Subscription subscription;
        private volatile boolean closed;
        private volatile boolean overrun;
        private boolean subscribed;
        private boolean ended;

        /** How many records have been asked for and not yet taken. */
        private int owed;

        Inbox(Flow.Publisher<?> publisher, ObjectRow row) {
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
                // Only with nothing in hand, since a publisher may block in request, and rows must not wait for that.
                if (demand != null && owed <= AHEAD / 2 && signals.isEmpty()) {
                    int more = AHEAD - owed;
                    owed = AHEAD;
                    demand.request(more);
                }
                Object signal = take();
                if (overrun) {
                    throw new IllegalStateException("the publisher sent more records than were requested");
                } else if (signal instanceof End end) {
                    ended = true;
                    if (end.failure != null) {
                        throw Failures.rethrown(end.failure);
                    }
                    return null;
                } else if (signal != subscription) {
                    owed--;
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
            return !signals.isEmpty() && owed > 0;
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
            onNext(new End(Objects.requireNonNull(failure)));
        }

        @Override
        public void onComplete() {
            onNext(new End(null));
        }
    }
}
