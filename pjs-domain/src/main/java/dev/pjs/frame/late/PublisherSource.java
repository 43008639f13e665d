package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A late value that a publisher gives bit by bit. More is requested as the stream takes what has come.
 *
 * @param <T> what the publisher gives
 * @param <I> what is kept of it
 */
abstract class PublisherSource<T, I> implements ChunkSource, Flow.Subscriber<T> {
    private static final int PREFETCH = 256;

    /** A chunk takes no more items once it has this many bytes. */
    private static final int CHUNK_BYTES = 256 << 10;

    private final Flow.Publisher<? extends T> publisher;
    private final Queue<I> items = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private volatile Runnable wake = () -> {};
    private volatile Flow.@Nullable Subscription subscription;
    private volatile @Nullable Throwable failure;
    private volatile boolean complete;
    private volatile boolean cancelled;

    private PublisherSource(Flow.Publisher<? extends T> publisher) {
        this.publisher = publisher;
    }

    /** Converts an item to the form that is queued, on the publisher's thread. */
    abstract I keep(T item);

    abstract int size(I item);

    abstract DraftContent join(List<I> taken);

    void discard(I item) {}

    final void add(I item) {
        items.add(item);
    }

    @Override
    public void start(Runnable onSignal) {
        wake = onSignal;
        guarded(() -> publisher.subscribe(this));
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        if (subscription != null) {
            given.cancel();
            return;
        }
        subscription = given;
        guarded(cancelled ? given::cancel : () -> given.request(PREFETCH));
    }

    @Override
    public void onNext(T item) {
        if (!cancelled && failure == null) {
            guarded(() -> {
                if (waiting.incrementAndGet() > PREFETCH) {
                    throw new IllegalStateException("the publisher gave more than was requested");
                }
                add(keep(item));
            });
        }
        if (cancelled) {
            discardAll();
        }
        wake.run();
    }

    @Override
    public void onError(Throwable thrown) {
        if (failure == null) {
            failure = thrown;
        }
        wake.run();
    }

    @Override
    public void onComplete() {
        complete = true;
        wake.run();
    }

    @Override
    public @Nullable DraftContent take() {
        List<I> taken = new ArrayList<>();
        long bytes = 0;
        for (I item; bytes < CHUNK_BYTES && (item = items.poll()) != null; bytes += size(item)) {
            taken.add(item);
        }
        if (taken.isEmpty()) {
            return null;
        }
        waiting.addAndGet(-taken.size());
        Flow.Subscription open = subscription;
        if (open != null && !complete && failure == null) {
            guarded(() -> open.request(taken.size()));
        }
        return join(taken);
    }

    @Override
    public boolean isDrained() {
        return complete && !cancelled && failure == null && items.isEmpty();
    }

    @Override
    public @Nullable Throwable failure() {
        Throwable thrown = failure; // First, so that no item that came before it is missed.
        return items.isEmpty() ? thrown : null;
    }

    @Override
    public void cancel() {
        cancelled = true;
        Flow.Subscription open = subscription;
        if (open != null && !complete) {
            guarded(open::cancel);
        }
        discardAll();
    }

    private void discardAll() {
        for (I item; (item = items.poll()) != null; ) {
            discard(item);
        }
    }

    private void guarded(Runnable usersCode) {
        try {
            usersCode.run();
        } catch (Throwable thrown) { // Errors too: otherwise the reader would wait until the timeout.
            onError(thrown);
        }
    }

    static final class Rows<T> extends PublisherSource<T, DraftContent> {
        private final Function<? super T, DraftContent> toJson;

        Rows(Flow.Publisher<T> publisher, Function<? super T, DraftContent> toJson) {
            super(publisher);
            this.toJson = toJson;
        }

        @Override
        DraftContent keep(T item) {
            return toJson.apply(item).deduplicated();
        }

        @Override
        int size(DraftContent row) {
            return row.document().size();
        }

        @Override
        DraftContent join(List<DraftContent> rows) {
            return DraftContent.array(rows);
        }

        @Override
        void discard(DraftContent row) {
            row.discard();
        }
    }

    static final class Text extends PublisherSource<CharSequence, String> {
        /** The first half of a surrogate pair, which waits for the second (M4). */
        private String half = "";

        Text(Flow.Publisher<? extends CharSequence> publisher) {
            super(publisher);
        }

        @Override
        String keep(CharSequence item) {
            String text = half + Objects.requireNonNull(item, "item");
            int end = text.length()
                    - (!text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1)) ? 1 : 0);
            half = text.substring(end);
            return text.substring(0, end);
        }

        @Override
        public void onComplete() {
            if (!half.isEmpty()) {
                add(half);
            }
            super.onComplete();
        }

        @Override
        int size(String piece) {
            return piece.length();
        }

        @Override
        DraftContent join(List<String> pieces) {
            return DraftContent.of(Document.of(new JsonString(String.join("", pieces)).toString()));
        }
    }
}
