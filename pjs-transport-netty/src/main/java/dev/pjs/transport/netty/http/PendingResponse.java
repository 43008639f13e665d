package dev.pjs.transport.netty.http;

import dev.pjs.transport.netty.channel.Workers;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A response that will be known later, status included. No thread blocks while it is pending. Thread-safe. */
public final class PendingResponse {
    private final CompletableFuture<Response> outcome = new CompletableFuture<>();
    private volatile boolean hasCallback;

    /** {@code release} runs once, when the response is known or no longer wanted. */
    public PendingResponse(Runnable release) {
        outcome.whenComplete((response, cancelled) -> release.run());
    }

    public Response response() {
        return new Response(200, new DefaultHttpHeaders(), new Response.Deferred(this));
    }

    public boolean isDone() {
        return outcome.isDone();
    }

    public void complete(Response response) {
        if (!outcome.complete(response)) {
            response.discard();
        }
    }

    /**
     * Runs a step on a worker. The step returns the response, or null if a later step will. An exception becomes an
     * error response.
     */
    public void computeOn(Executor workers, Supplier<@Nullable Response> step) {
        Workers.offload(
                workers,
                () -> {
                    Response response = step.get();
                    if (response != null) {
                        complete(response);
                    }
                },
                problem -> complete(Response.problem(problem)));
    }

    /** Sets the callback that receives the response, on any thread, and must then send or discard it. */
    public void onComplete(Consumer<Response> callback) {
        hasCallback = true;
        outcome.thenAccept(callback);
    }

    /** Cancels, because the client has disconnected. A response already given to the callback is not freed here. */
    public void discard() {
        if (!outcome.cancel(false) && !hasCallback) {
            outcome.thenAccept(Response::discard);
        }
    }
}
