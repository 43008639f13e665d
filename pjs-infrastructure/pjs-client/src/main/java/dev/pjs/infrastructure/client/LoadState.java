package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Part;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.ResumePoint;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state of one load, shared by the thread that reads frames and the callers of {@link LiveDocument}. Its futures
 * complete under its lock, so only asynchronous stages may depend on them.
 */
final class LoadState implements RetryingLoader.Receiver {
    private final PjsRequest request;
    private final Listeners listeners;
    private final Content content;
    private final Wants wants;
    private final RetryingLoader loader;
    private final Map<String, CompletableFuture<Document>> pending = new HashMap<>();
    private CompletableFuture<Document> completion = new CompletableFuture<>();
    private CompletableFuture<Boolean> watchEnd = new CompletableFuture<>();

    /** A refresh that was asked for while the stream was being read. */
    private @Nullable CompletableFuture<Document> nextRefresh;

    /** The thread that reads, while the stream has not ended. Calls from any earlier one are ignored. */
    private @Nullable Thread reader;

    private @Nullable PjsException failure;

    /** Why a watch is reconnecting. */
    private @Nullable PjsException interruption;

    private String abandonedStream = "";
    private boolean closed;
    private boolean stale;
    private boolean versioned;
    private boolean hasEnded;
    private boolean restRequested;
    private boolean loadingRest;

    LoadState(ClientSettings settings, PjsRequest request, Listeners listeners) {
        this.request = request;
        this.listeners = listeners;
        this.content = new Content(request, settings.limits());
        this.wants = new Wants(settings, request, this, content);
        this.loader = new RetryingLoader(settings, request, this);
        this.versioned = request.versioned;
        this.stale = request.saved != null;
        this.hasEnded = request.saved != null;
    }

    synchronized void start() {
        if (completion.isDone()) {
            completion = new CompletableFuture<>();
        }
        if (closed) {
            stop(aborted());
            return;
        } else if (watchEnd.isDone()) {
            watchEnd = new CompletableFuture<>();
        }
        failure = null;
        loadingRest = restRequested;
        reader = loader.start(loadingRest);
    }

    synchronized <T> T read(Function<Content, T> query) {
        return query.apply(content);
    }

    /** Runs an action under the lock, and then completes what it has made known. */
    synchronized void change(Runnable action) {
        action.run();
        completePending();
    }

    synchronized Status status(String pointer) {
        Status status = content.status(pointer);
        return status == Status.LOADING && (failure != null || closed) ? Status.FAILED : status;
    }

    synchronized boolean isPartial() {
        return reader == null && content.incoming().isPartial() && !content.showsOlder();
    }

    synchronized boolean isReading() {
        return reader != null;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    synchronized boolean isStale() {
        return stale;
    }

    synchronized Optional<PjsException> error() {
        return Optional.ofNullable(failure != null ? failure : interruption);
    }

    synchronized CompletableFuture<Document> completion() {
        return completion;
    }

    synchronized CompletableFuture<Boolean> watchEnd() {
        return request.watch ? watchEnd : CompletableFuture.completedFuture(true);
    }

    synchronized CompletableFuture<Document> whenFinal(String pointer) {
        CompletableFuture<Document> value = pending.getOrDefault(pointer, new CompletableFuture<>());
        if (!tryComplete(pointer, value)) {
            pending.put(pointer, value);
        }
        return value;
    }

    synchronized CompletableFuture<Document> want(Part place) {
        CompletableFuture<Document> value = wants.add(place);
        wants.advance();
        return value;
    }

    synchronized void more() {
        restRequested = true;
        if (failure == null && isPartial() && !loadingRest) {
            start();
        }
    }

    synchronized void retry() {
        if (reader == null && (failure != null || content.incoming().failure("").isPresent())) {
            content.expectRetry();
            start();
        }
    }

    synchronized CompletableFuture<Document> refresh() {
        content.keepShown();
        if (reader == null) {
            content.expectRetry();
            versioned = true;
            start();
        } else if (!request.watch) {
            nextRefresh = nextRefresh != null ? nextRefresh : new CompletableFuture<>();
            return nextRefresh;
        } else if (completion.isDone()) {
            completion = new CompletableFuture<>();
            content.incoming().heldDocument().filter(held -> !stale).ifPresent(completion::complete);
        }
        return completion;
    }

    /** Asks for the document again, because the server no longer has the content of the stream with this id. */
    synchronized void startOver(String streamId) {
        if (reader == null || !streamId.equals(abandonedStream)) {
            abandonedStream = streamId;
            stale = true;
            if (reader != null) {
                reader.interrupt();
            }
            start();
        }
    }

    synchronized void close() {
        closed = true;
        watchEnd.complete(true);
        if (reader != null) {
            reader.interrupt();
            stop(aborted());
        }
        completePending();
    }

    /** Why the load will not make a value final, if that is certain. */
    synchronized Optional<PjsException> whyNotComing(String pointer) {
        if (failure != null) {
            return Optional.of(failure);
        } else if (content.hasFailed(pointer)) {
            return Optional.of(failureOf(pointer));
        } else if (closed) {
            return Optional.of(aborted().withContext(request.urlWithoutQuery()));
        }
        return reader != null
                ? Optional.empty()
                : Optional.of(errorAt(pointer, Kind.PARTIAL, " was not final when the stream stopped early"));
    }

    PjsException absent(String pointer) {
        return errorAt(pointer, Kind.ABSENT, " is not in the document");
    }

    PjsException errorAt(String pointer, Kind kind, String problem) {
        return new PjsException(kind, new JsonString(pointer) + problem).withContext(request.urlWithoutQuery());
    }

    @Override
    public synchronized Optional<ResumePoint> resumePoint() {
        return content.incoming().resumePoint();
    }

    @Override
    public synchronized Optional<String> since() {
        return versioned ? Optional.of(content.since()) : Optional.empty();
    }

    @Override
    public synchronized boolean isStopped() {
        return !Thread.currentThread().equals(reader);
    }

    @Override
    public void accept(Frame frame) {
        Optional<String> newVersion = apply(frame);
        listeners.reportFrame(frame);
        listeners.reportStale(isStale());
        newVersion.ifPresent(listeners::reportVersion);
        synchronized (this) {
            requireReading();
            if (frame.isLast()) {
                end();
            }
        }
    }

    @Override
    public void reconnecting(PjsException cause) {
        synchronized (this) {
            requireReading();
            if (request.watch) {
                stale = true;
                interruption = cause.withContext(request.urlWithoutQuery());
            }
        }
        listeners.reportStale(isStale());
    }

    @Override
    public void fail(PjsException cause) {
        synchronized (this) {
            if (isStopped()) {
                return;
            }
            stale |= content.showsOlder() || content.shown().status("") == Status.FINAL;
            stop(cause);
        }
        listeners.reportStale(isStale());
    }

    /** Returns the version that the frame completes, if any. */
    private synchronized Optional<String> apply(Frame frame) {
        requireReading();
        content.accept(frame);
        stale |= content.isReplacingUnfinished();
        completePending();
        if (!frame.isLast()) {
            return Optional.empty();
        }
        interruption = null;
        stale = content.incoming().isPartial() && content.showsOlder();
        return stale ? Optional.empty() : content.incoming().version();
    }

    private void stop(PjsException cause) {
        failure = cause.withContext(request.urlWithoutQuery());
        reader = null;
        content.abandonUpdate();
        completePending();
        completion.completeExceptionally(failure);
        watchEnd.completeExceptionally(failure);
        if (nextRefresh != null) {
            nextRefresh.completeExceptionally(failure);
            nextRefresh = null;
        }
    }

    /** Acts on a {@code complete} frame. */
    private void end() {
        Reassembler incoming = content.incoming();
        if (incoming.isPartial() && restRequested && !loadingRest && !versioned) {
            start();
            return;
        }
        boolean partFailed = incoming.failure("").isPresent();
        if (stale && !partFailed && !request.watch) {
            throw new PjsException(Kind.PARTIAL, "the stream stopped early, so the old version stays");
        }
        // A copy for each version of a watch would cost the size of the document, however small the change.
        Document document = completion.isDone() || stale ? null : incoming.document();
        reader = request.watch ? reader : null;
        hasEnded = true;
        completePending();
        if (partFailed) {
            completion.completeExceptionally(failureOf(""));
        } else if (document != null) {
            completion.complete(document);
        }
        if (nextRefresh != null) {
            completion = nextRefresh;
            nextRefresh = null;
            versioned = true;
            start();
        }
    }

    private void completePending() {
        pending.entrySet().removeIf(waiter -> tryComplete(waiter.getKey(), waiter.getValue()));
        wants.advance();
    }

    /** Completes the future of a value if its result is known, and returns whether the future is done. */
    private boolean tryComplete(String pointer, CompletableFuture<Document> value) {
        Status status = content.status(pointer);
        if (status == Status.ABSENT) {
            value.completeExceptionally(absent(pointer));
        } else if (status != Status.FINAL) {
            whyNotComing(pointer).ifPresent(value::completeExceptionally);
        } else if (!pointer.isEmpty() || hasEnded || reader == null) {
            // Callers close the load once they have the root. Holding it back until the last frame lets the connection
            // end cleanly.
            value.complete(content.json(pointer).orElseThrow());
        }
        return value.isDone();
    }

    /** The error that the server reported for this value, or that of a frame which has been rejected. */
    private PjsException failureOf(String pointer) {
        return ErrorClassifier.of(content.incoming().failure(pointer).orElseThrow())
                .withContext(request.urlWithoutQuery());
    }

    private void requireReading() {
        if (isStopped()) {
            throw aborted();
        }
    }

    private static PjsException aborted() {
        return new PjsException(Kind.ABORTED, "the load was closed");
    }
}
