package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A response of which not even the status is known yet. No thread waits for it. Thread-safe. */
final class Pending {
    private final CompletableFuture<Response> outcome = new CompletableFuture<>();
    private volatile boolean isTaken;

    /** {@code release} runs once, when the response is known or no longer wanted. */
    Pending(Runnable release) {
        outcome.whenComplete((response, cancelled) -> release.run());
    }

    Response response() {
        return new Response(200, new DefaultHttpHeaders(), new Response.Awaited(this));
    }

    boolean isOver() {
        return outcome.isDone();
    }

    void answer(Response response) {
        if (!outcome.complete(response)) {
            response.discard();
        }
    }

    /** Takes a step on a worker. It gives the response, or null if a later step will. */
    void work(Executor workers, Supplier<@Nullable Response> step) {
        try {
            workers.execute(() -> {
                try {
                    Response response = step.get();
                    if (response != null) {
                        answer(response);
                    }
                } catch (RuntimeException | OutOfMemoryError failure) {
                    answer(Response.problem(Problem.of(failure)));
                }
            });
        } catch (RejectedExecutionException full) {
            answer(Response.problem(Problem.unavailable("too many requests are waiting")));
        }
    }

    /** The callback takes over the response, on any thread. */
    void then(Consumer<Response> callback) {
        isTaken = true;
        outcome.thenAccept(callback);
    }

    /** The reader has gone. A response that the callback has been given is the callback's to free. */
    void discard() {
        if (!outcome.cancel(false) && !isTaken) {
            outcome.thenAccept(Response::discard);
        }
    }
}
