package dev.pjs.frame.late;

import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A late value that comes in one piece. */
abstract class SingleValueSource implements ChunkSource {
    private volatile Runnable wake = () -> {};
    private @Nullable DraftContent result;
    private @Nullable Throwable failure;
    private boolean taken;
    private boolean cancelled;

    static <T extends @Nullable Object> ChunkSource of(
            CompletionStage<T> stage, Function<? super T, DraftContent> toJson) {
        return new SingleValueSource() {
            @Override
            void begin() {
                var unused = stage.whenComplete((value, thrown) -> {
                    if (thrown == null) {
                        completeWith(() -> toJson.apply(value));
                    } else {
                        fail(
                                thrown instanceof CompletionException && thrown.getCause() != null
                                        ? thrown.getCause()
                                        : thrown);
                    }
                });
            }

            @Override
            void stop() {
                try {
                    stage.toCompletableFuture().cancel(true);
                } catch (UnsupportedOperationException cannotBeCancelled) {
                    // Its result will be dropped.
                }
            }
        };
    }

    static ChunkSource computed(Supplier<DraftContent> work, Executor executor) {
        return new SingleValueSource() {
            private final FutureTask<Boolean> task = new FutureTask<>(() -> completeWith(work), true);

            @Override
            void begin() {
                executor.execute(task);
            }

            @Override
            void stop() {
                task.cancel(true);
            }
        };
    }

    abstract void begin();

    abstract void stop();

    @Override
    public void start(Runnable onSignal) {
        wake = onSignal;
        try {
            begin();
        } catch (RuntimeException refused) {
            fail(refused);
        }
    }

    @Override
    public synchronized @Nullable DraftContent take() {
        DraftContent draft = result;
        result = null;
        taken |= draft != null;
        return draft;
    }

    @Override
    public synchronized boolean isDrained() {
        return taken;
    }

    @Override
    public synchronized @Nullable Throwable failure() {
        return failure;
    }

    @Override
    public void cancel() {
        synchronized (this) {
            cancelled = true;
        }
        stop();
        DraftContent unwanted = take();
        if (unwanted != null) {
            unwanted.discard();
        }
    }

    final void completeWith(Supplier<DraftContent> work) {
        DraftContent draft;
        try {
            draft = work.get().deduplicated();
        } catch (Throwable thrown) { // Errors too: otherwise the reader would wait until the timeout.
            fail(thrown);
            return;
        }
        if (keep(draft)) {
            wake.run();
        } else {
            draft.discard();
        }
    }

    final void fail(Throwable thrown) {
        synchronized (this) {
            failure = thrown;
        }
        wake.run();
    }

    private synchronized boolean keep(DraftContent draft) {
        result = cancelled ? null : draft;
        return !cancelled;
    }
}
