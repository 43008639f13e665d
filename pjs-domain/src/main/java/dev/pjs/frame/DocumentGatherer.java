package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Merges the frames of a live stream into one document. Plain JSON cannot mark a part as missing, so the first part that
 * fails is the failure of the whole.
 */
final class DocumentGatherer {
    /** After so many frames, other tasks of the executor get a turn. */
    private static final int FRAMES_PER_TASK = 64;

    private final LiveStream stream;
    private final Reassembler document;
    private final Executor executor;
    private final CompletableFuture<Document> result = new CompletableFuture<>();
    private final Map<JsonPointer, Throwable> causes = new ConcurrentHashMap<>();

    /** Signals that no task has answered yet. Whoever raises it from zero starts the one task that may run. */
    private final AtomicInteger signals = new AtomicInteger();

    DocumentGatherer(LiveStream stream, Limits limits, Executor executor) {
        this.stream = stream;
        this.document = new Reassembler(limits);
        this.executor = executor;
    }

    void noteFailure(JsonPointer path, Throwable cause) {
        causes.putIfAbsent(path, cause);
    }

    CompletableFuture<Document> start() {
        stream.onReady(this::signal);
        var unused = result.whenComplete((whole, failure) -> stream.close());
        signal();
        return result;
    }

    private void signal() {
        if (signals.getAndIncrement() == 0 && !result.isDone()) {
            schedule();
        }
    }

    private void schedule() {
        try {
            executor.execute(this::mergeAvailable);
        } catch (RuntimeException refused) {
            result.completeExceptionally(refused);
        }
    }

    private void mergeAvailable() {
        try {
            for (int i = 0; i < FRAMES_PER_TASK; i++) {
                int answered = signals.get();
                Frame frame = stream.poll();
                if (frame != null) {
                    merge(frame);
                } else if (stream.isClosed()) {
                    result.cancel(false);
                } else if (signals.addAndGet(-answered) == 0) {
                    return;
                }
                if (result.isDone()) {
                    return;
                }
            }
            schedule();
        } catch (Throwable thrown) { // Errors too: otherwise the caller would wait for ever.
            result.completeExceptionally(thrown);
        }
    }

    private void merge(Frame frame) {
        if (frame.type() == Frame.Type.ERROR) {
            throw failureOf(Document.of(frame.toByteArray()).root());
        }
        document.accept(frame);
        if (frame.isLast()) {
            result.complete(document.document());
        }
    }

    private PartFailedException failureOf(Node error) {
        Node at = error.member("path");
        JsonPointer path = at == null ? JsonPointer.ROOT : JsonPointer.of(at.text());
        String part = at == null ? "the document" : "the part '" + path + "'";
        String code = Objects.requireNonNull(error.member("code")).text();
        String message = switch (code) {
            case "part_failed" -> part + " could not be produced";
            case "part_timed_out" -> part + " took too long";
            default -> Objects.requireNonNull(error.member("message")).text();
        };
        return new PartFailedException(code, message, path, causes.get(path));
    }
}
