package dev.pjs.transport.netty.channel;

import dev.pjs.application.request.Problem;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/** Moves work that may block from an event loop to the worker pool. */
public final class Workers {
    private Workers() {}

    /** Runs the work on a worker. If it throws, or the pool's queue is full, {@code onFailure} gets the error. */
    public static void offload(Executor workers, Runnable work, Consumer<Problem> onFailure) {
        try {
            workers.execute(() -> {
                try {
                    work.run();
                } catch (RuntimeException | OutOfMemoryError failure) {
                    onFailure.accept(Problem.of(failure));
                }
            });
        } catch (RejectedExecutionException full) {
            onFailure.accept(Problem.unavailable("too many requests are waiting"));
        }
    }
}
