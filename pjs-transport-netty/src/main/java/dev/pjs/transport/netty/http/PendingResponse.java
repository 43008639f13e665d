package dev.pjs.transport.netty.http;

import dev.pjs.transport.netty.channel.Workers;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A response of which not even the status is known yet. No thread waits for it. Thread-safe. */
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

    /** Takes a step on a worker. It gives the response, or null if a later step will. */
    public void computeOn(Executor workers, Supplier<@Nullable Response> step) {
        Workers.offload(workers, () -> {
 Response response = step.get();
 if (response != null) { complete(response); }
 }, problem -> complete(Response.problem(problem)));
    }

    /** The callback takes over the response, on any thread. */
    public void onComplete(Consumer<Response> callback) {
        hasCallback = true;
        outcome.thenAccept(callback);
    }

    /** The reader has gone. A response that the callback has been given is the callback's to free. */
    public void discard() {
        if (!outcome.cancel(false) && !hasCallback) {
            outcome.thenAccept(Response::discard);
        }
    }
}
