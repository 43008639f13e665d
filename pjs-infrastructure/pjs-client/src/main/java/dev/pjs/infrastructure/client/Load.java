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
 * The state of one load, between the thread that reads and those that ask. Its futures complete under its lock, so only
 * asynchronous stages may depend on them.
 */
final class Load implements Loader.Receiver {
    private final ClientSettings settings;
    private final PjsRequest request;
    private final Consumer<Frame> listener;
    private final Reassembler held;
    private final Map<String, CompletableFuture<Document>> awaited = new HashMap<>();
    private CompletableFuture<Document> ending = new CompletableFuture<>();

    /** The thread that reads, while the stream has not ended. */
    private @Nullable Thread reader;

    private @Nullable PjsException failure;
    private boolean closed;
    private boolean wantsEverything;
    private boolean readsEverything;

    Load(ClientSettings settings, PjsRequest request, Consumer<Frame> listener) {
        this.settings = settings;
        this.request = request;
        this.listener = listener;
        this.held = new Reassembler(settings.limits());
    }

    synchronized void start() {
        readsEverything = wantsEverything;
        reader = new Thread(new Loader(settings, request, this, readsEverything), "pjs-load");
        reader.setDaemon(true);
        reader.start();
    }

    synchronized <T> T read(Function<Reassembler, T> question) {
        return question.apply(held);
    }

    synchronized Status status(String pointer) {
        Status status = held.status(pointer);
        return status == Status.LOADING && failure != null ? Status.FAILED : status;
    }

    synchronized boolean isPartial() {
        return reader == null && held.isPartial();
    }

    synchronized CompletableFuture<Document> ending() {
        return ending;
    }

    synchronized CompletableFuture<Document> whenFinal(String pointer) {
        CompletableFuture<Document> value = awaited.getOrDefault(pointer, new CompletableFuture<>());
        if (!settle(pointer, value)) {
            awaited.put(pointer, value);
        }
        return value;
    }

    synchronized void more() {
        wantsEverything = true;
        if (reader == null && failure == null && held.isPartial() && !readsEverything) {
            ending = new CompletableFuture<>();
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
        return held.resumePoint();
    }

    @Override
    public synchronized boolean isOver() {
        return closed;
    }

    @Override
    public void accept(Frame frame) {
        synchronized (this) {
            requireOpen();
            held.accept(frame);
            settleAll();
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
        if (failure == null && !ending.isDone()) {
            failure = cause.at(request.place());
            reader = null;
            settleAll();
            ending.completeExceptionally(failure);
        }
    }

    private void end() {
        if (held.isPartial() && wantsEverything && !readsEverything) {
            start();
            return;
        }
        Document document = held.document();
        reader = null;
        settleAll();
        if (held.failure("").isPresent()) {
            ending.completeExceptionally(failureOf(""));
        } else {
            ending.complete(document);
        }
    }

    private void settleAll() {
        awaited.entrySet().removeIf(waiter -> settle(waiter.getKey(), waiter.getValue()));
    }

    /** Completes the future of a value if its fate is known, and says whether it is. */
    private boolean settle(String pointer, CompletableFuture<Document> value) {
        Status status = status(pointer);
        if (status == Status.FINAL) {
            // Whoever has the root closes the load, so it waits for the last frame and the connection ends cleanly.
            if (!pointer.isEmpty() || reader == null) {
                value.complete(held.json(pointer).orElseThrow());
            }
        } else if (status == Status.ABSENT) {
            value.completeExceptionally(about(pointer, Kind.ABSENT, " is not in the document"));
        } else if (status == Status.FAILED && failure != null) {
            value.completeExceptionally(failure);
        } else if (status == Status.FAILED) {
            value.completeExceptionally(failureOf(pointer));
        } else if (reader == null) {
            value.completeExceptionally(about(pointer, Kind.PARTIAL, " was not final when the stream stopped early"));
        }
        return value.isDone();
    }

    /** The error of a failed part (F4), or that of a frame which has just been refused. */
    private PjsException failureOf(String pointer) {
        RuntimeException cause = held.failure(pointer).orElseThrow();
        PjsException typed = cause instanceof StreamFailedException part
                ? PjsException.reported(part.code(), String.valueOf(part.getMessage()))
                : Failures.of(cause);
        return typed.at(request.place());
    }

    private PjsException about(String pointer, Kind kind, String problem) {
        return new PjsException(kind, new JsonString(pointer) + problem).at(request.place());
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
