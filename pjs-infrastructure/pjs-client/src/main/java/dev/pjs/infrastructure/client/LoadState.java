package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.ResumePoint;
import dev.pjs.frame.Status;
import dev.pjs.frame.StreamFailedException;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state of one load, shared by the thread that reads frames and the callers of {@link LiveDocument}. Its futures
 * complete under its lock, so only asynchronous stages may depend on them.
 */
final class LoadState implements RetryingLoader.Receiver {
    private final ClientSettings settings;
    private final PjsRequest request;
    private final Consumer<Frame> listener;
    private final Reassembler reassembler;
    private final Map<String, CompletableFuture<Document>> pending = new HashMap<>();
    private CompletableFuture<Document> completion = new CompletableFuture<>();

    /** The thread that reads, while the stream has not ended. */
    private @Nullable Thread reader;

    private @Nullable PjsException failure;
    private boolean closed;
    private boolean restRequested;
    private boolean loadingRest;

    LoadState(ClientSettings settings, PjsRequest request, Consumer<Frame> listener) {
        this.settings = settings;
        this.request = request;
        this.listener = listener;
        this.reassembler = new Reassembler(settings.limits());
    }

    synchronized void start() {
        loadingRest = restRequested;
        reader = new Thread(new RetryingLoader(settings, request, this, loadingRest), "pjs-load");
        reader.setDaemon(true);
        reader.start();
    }

    synchronized <T> T read(Function<Reassembler, T> query) {
        return query.apply(reassembler);
    }

    synchronized Status status(String pointer) {
        Status status = reassembler.status(pointer);
        return status == Status.LOADING && failure != null ? Status.FAILED : status;
    }

    synchronized boolean isPartial() {
        return reader == null && reassembler.isPartial();
    }

    synchronized CompletableFuture<Document> completion() {
        return completion;
    }

    synchronized CompletableFuture<Document> whenFinal(String pointer) {
        CompletableFuture<Document> value = pending.getOrDefault(pointer, new CompletableFuture<>());
        if (!tryComplete(pointer, value)) {
            pending.put(pointer, value);
        }
        return value;
    }

    synchronized void more() {
        restRequested = true;
        if (reader == null && failure == null && reassembler.isPartial() && !loadingRest) {
            completion = new CompletableFuture<>();
            if (closed) {
                fail(aborted());
            } else {
                start();
            }
        }
    }

    synchronized void close() {
        closed = true;
        if (reader != null) {
            reader.interrupt();
            fail(aborted());
        }
    }

    @Override
    public synchronized Optional<ResumePoint> resumePoint() {
        return reassembler.resumePoint();
    }

    @Override
    public synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public void accept(Frame frame) {
        synchronized (this) {
            requireOpen();
            reassembler.accept(frame);
            completePending();
        }
        try {
            listener.accept(frame);
        } catch (RuntimeException thrown) {
            throw new PjsException(Kind.ABORTED, "onFrame threw " + thrown, thrown);
        }
        synchronized (this) {
            requireOpen();
            if (frame.isLast()) {
                end();
            }
        }
    }

    @Override
    public synchronized void fail(PjsException cause) {
        if (failure == null && !completion.isDone()) {
            failure = cause.withContext(request.urlWithoutQuery());
            reader = null;
            completePending();
            completion.completeExceptionally(failure);
        }
    }

    private void end() {
        if (reassembler.isPartial() && restRequested && !loadingRest) {
            start();
            return;
        }
        Document document = reassembler.document();
        reader = null;
        completePending();
        if (reassembler.failure("").isPresent()) {
            completion.completeExceptionally(failureOf(""));
        } else {
            completion.complete(document);
        }
    }

    private void completePending() {
        pending.entrySet().removeIf(waiter -> tryComplete(waiter.getKey(), waiter.getValue()));
    }

    /** Completes the future of a value if its result is known, and returns whether the future is done. */
    private boolean tryComplete(String pointer, CompletableFuture<Document> value) {
        Status status = status(pointer);
        if (status == Status.FINAL) {
            // Callers close the load once they have the root. Holding it back until the last frame lets the connection
            // end cleanly.
            if (!pointer.isEmpty() || reader == null) {
                value.complete(reassembler.json(pointer).orElseThrow());
            }
        } else if (status == Status.ABSENT) {
            value.completeExceptionally(errorAt(pointer, Kind.ABSENT, " is not in the document"));
        } else if (status == Status.FAILED && failure != null) {
            value.completeExceptionally(failure);
        } else if (status == Status.FAILED) {
            value.completeExceptionally(failureOf(pointer));
        } else if (reader == null) {
            value.completeExceptionally(errorAt(pointer, Kind.PARTIAL, " was not final when the stream stopped early"));
        }
        return value.isDone();
    }

    /** The error that the server reported for this value, or that of a frame which has just been rejected. */
    private PjsException failureOf(String pointer) {
        RuntimeException cause = reassembler.failure(pointer).orElseThrow();
        PjsException typed = cause instanceof StreamFailedException part
                ? PjsException.serverError(part.code(), String.valueOf(part.getMessage()))
                : ErrorClassifier.of(cause);
        return typed.withContext(request.urlWithoutQuery());
    }

    private PjsException errorAt(String pointer, Kind kind, String problem) {
        return new PjsException(kind, new JsonString(pointer) + problem).withContext(request.urlWithoutQuery());
    }

    private void requireOpen() {
        if (closed) {
            throw aborted();
        }
    }

    private static PjsException aborted() {
        return new PjsException(Kind.ABORTED, "the load was closed");
    }
}
