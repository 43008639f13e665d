package dev.pjs.frame.late;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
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
                completeWhenDone(stage, toJson);
            }

            @Override
            void stop() {
                cancelStage(stage);
            }
        };
    }

    static <T extends @Nullable Object> ChunkSource deferred(
            Supplier<? extends CompletionStage<? extends T>> start, Function<? super T, DraftContent> toJson) {
        return new SingleValueSource() {
            private volatile @Nullable CompletionStage<?> started;

            @Override
            void begin() {
                CompletionStage<? extends T> stage = start.get();
                started = stage;
                completeWhenDone(stage, toJson);
            }

            @Override
            void stop() {
                CompletionStage<?> stage = started;
                if (stage != null) {
                    cancelStage(stage);
                }
            }
        };
    }

    static ChunkSource computed(Callable<DraftContent> work, Executor executor, Runnable onCancel) {
        return new SingleValueSource() {
            private final FutureTask<Boolean> task = new FutureTask<>(() -> completeWith(work), true);

            @Override
            void begin() {
                executor.execute(task);
            }

            @Override
            void stop() {
                task.cancel(true);
                onCancel.run();
            }
        };
    }

    private static void cancelStage(CompletionStage<?> stage) {
        try {
            stage.toCompletableFuture().cancel(true);
        } catch (UnsupportedOperationException cannotBeCancelled) {
            // Its result will be dropped.
        }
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

    final <T extends @Nullable Object> void completeWhenDone(
            CompletionStage<T> stage, Function<? super T, DraftContent> toJson) {
        var unused = stage.whenComplete((value, thrown) -> {
            if (thrown == null) {
                completeWith(() -> toJson.apply(value));
            } else {
                fail(thrown);
            }
        });
    }

    final void completeWith(Callable<DraftContent> work) {
        DraftContent draft;
        try {
            draft = work.call().deduplicated();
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
        boolean isWrapper = thrown instanceof CompletionException || thrown instanceof ExecutionException;
        synchronized (this) {
            failure = isWrapper && thrown.getCause() != null ? thrown.getCause() : thrown;
        }
        wake.run();
    }

    private synchronized boolean keep(DraftContent draft) {
        result = cancelled ? null : draft;
        return !cancelled;
    }
}
