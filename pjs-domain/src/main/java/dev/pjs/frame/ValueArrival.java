package dev.pjs.frame;

import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A late value that comes in one piece. */
abstract class ValueArrival implements Arrival {
    private volatile Runnable wake = () -> {};
    private @Nullable Draft result;
    private @Nullable Throwable failure;
    private boolean taken;
    private boolean cancelled;

    static <T extends @Nullable Object> Arrival of(CompletionStage<T> stage, Function<? super T, Draft> toJson) {
        return new ValueArrival() {
            @Override
            void begin() {
                var unused = stage.whenComplete((value, thrown) -> {
                    if (thrown == null) {
                        settle(() -> toJson.apply(value));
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

    static Arrival computed(Supplier<Draft> work, Executor executor) {
        return new ValueArrival() {
            private final FutureTask<Boolean> task = new FutureTask<>(() -> settle(work), true);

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
    public void start(Runnable onNews) {
        wake = onNews;
        try {
            begin();
        } catch (RuntimeException refused) {
            fail(refused);
        }
    }

    @Override
    public synchronized @Nullable Draft take() {
        Draft draft = result;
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
        Draft unwanted = take();
        if (unwanted != null) {
            unwanted.discard();
        }
    }

    final void settle(Supplier<Draft> work) {
        Draft draft;
        try {
            draft = Objects.requireNonNull(work.get(), "a late value gave null for a draft")
                    .unambiguous();
        } catch (Throwable thrown) { // Nobody else would hear of it, and the reader would wait in vain.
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

    private synchronized boolean keep(Draft draft) {
        result = cancelled ? null : draft;
        return !cancelled;
    }
}
