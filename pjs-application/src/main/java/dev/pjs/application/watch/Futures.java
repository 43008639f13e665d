package dev.pjs.application.watch;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@link CompletableFuture} lacks for work that should stop when its reader has gone. */
public final class Futures {
    private Futures() {}

    /** As {@link CompletableFuture#thenApply}, but cancelling the result cancels the work too. */
    public static <T extends @Nullable Object, R> CompletableFuture<R> map(
            CompletableFuture<T> work, Function<? super T, ? extends R> change) {
        CompletableFuture<R> result = work.thenApply(change);
        var unused = result.whenComplete((value, failure) -> work.cancel(true));
        return result;
    }
}
