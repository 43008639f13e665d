package dev.pjs.application.answer;

import dev.pjs.application.request.Problem;
import dev.pjs.application.watch.ServerErrors;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.PartFailedException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * One run of a route, in steps that may wait without holding a thread. A step that throws fails the run, and cancelling
 * the result cancels what the run is waiting for.
 *
 * @param <T> what the run gives
 */
final class Task<T> {
    final CompletableFuture<T> result = new CompletableFuture<>();

    private final String name;
    private final Executor workers;
    private final Duration timeout;
    private final BiConsumer<Task<T>, Problem> onFailure;

    /** The name is for the log. {@code onFailure} must complete the result. */
    Task(String name, Executor workers, Duration timeout, BiConsumer<Task<T>, Problem> onFailure) {
        this.name = name;
        this.workers = workers;
        this.timeout = timeout;
        this.onFailure = onFailure;
    }

    /** Calls the route on this thread, and gives its value, which is neither a future nor an optional, to {@code then}. */
    void start(Callable<?> route, Consumer<Content> then) {
        try {
            resolve(Content.of(route.call()), then);
        } catch (Exception | Error failure) {
            // Errors are caught too: one that escaped would leave the client without a response.
            fail(failure);
        }
    }

    /** Goes on with the result of work that PJS does itself, on the thread that completes it. */
    <V> void await(CompletableFuture<V> work, Consumer<V> then) {
        var unusedCancel = result.whenComplete((value, failure) -> work.cancel(true));
        var unused = work.whenComplete((value, failure) -> {
            if (failure == null) {
                run(() -> then.accept(value));
            } else {
                fail(failure);
            }
        });
    }

    private void resolve(Content content, Consumer<Content> then) {
        if (content.value instanceof Optional<?> maybe) {
            Object found = maybe.isPresent() ? maybe.get() : new Problem(404, "not_found", "there is no such thing");
            resolve(content.withValue(found), then);
        } else if (content.value instanceof CompletionStage<?> stage) {
            CompletableFuture<?> work = stage.toCompletableFuture();
            var unusedCancel = result.whenComplete((value, failure) -> work.cancel(true));
            var unused = work.copy()
                    .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                    .whenComplete((value, failure) -> {
                        if (failure == null) {
                            run(() -> workers.execute(() -> run(() -> resolve(content.withValue(value), then))));
                        } else {
                            fail(failure instanceof TimeoutException ? timedOut() : failure);
                        }
                    });
        } else {
            then.accept(content);
        }
    }

    private void run(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
    }

    /** Invalid JSON or an invalid rule inside a route is the program's fault, so it is a 500 and not a 400. */
    private void fail(Throwable failure) {
        Throwable cause = ServerErrors.causeOf(failure);
        if (result.isDone() && cause instanceof CancellationException) {
            return;
        }
        boolean known = cause instanceof Problem
                || cause instanceof PartFailedException
                || cause instanceof LimitExceededException
                || cause instanceof RejectedExecutionException
                || cause instanceof OutOfMemoryError;
        Problem problem = ServerErrors.problemOf(known ? cause : new IllegalStateException(name + " failed", cause));
        onFailure.accept(
                this,
                cause instanceof Problem || cause instanceof PartFailedException ? problem : problem.causedBy(cause));
    }

    private Problem timedOut() {
        return new Problem(
                504,
                "timed_out",
                "the answer took too long: the limit is " + timeout.toMillis() + " ms (late_timeout)");
    }
}
