package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Reassembler;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Response;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Merges a live stream into one document for a client that wants plain JSON. Plain JSON cannot mark a part as missing,
 * so the status is sent only after the last part, and the first part that fails makes the response an error.
 */
final class PlainJsonAssembler {
    private static final int FRAMES_PER_TASK = 64;

    private final LiveStream stream;
    private final Reassembler document;
    private final ResourceGuard guard;
    private final Executor workers;
    private final Function<Document, Response> onComplete;
    private final PendingResponse pending;
    private final AtomicBoolean scheduled = new AtomicBoolean();

    private PlainJsonAssembler(
            LiveStream stream,
            Settings settings,
            ResourceGuard guard,
            Executor workers,
            Function<Document, Response> onComplete) {
        this.stream = stream;
        this.document = new Reassembler(settings.limits());
        this.guard = guard;
        this.workers = workers;
        this.onComplete = onComplete;
        this.pending = new PendingResponse(stream::close);
    }

    static Response start(
            LiveStream stream,
            Settings settings,
            ResourceGuard guard,
            Executor workers,
            Function<Document, Response> onComplete) {
        PlainJsonAssembler assembler = new PlainJsonAssembler(stream, settings, guard, workers, onComplete);
        stream.onReady(assembler::schedule);
        assembler.schedule();
        return assembler.pending.response();
    }

    private void schedule() {
        if (!pending.isDone() && scheduled.compareAndSet(false, true)) {
            pending.computeOn(workers, this::mergeAvailable);
        }
    }

    private synchronized @Nullable Response mergeAvailable() {
        scheduled.set(false);
        guard.admit(ResourceGuard.Work.ORDINARY);
        try {
            for (int i = 0; i < FRAMES_PER_TASK; i++) {
                Frame frame = stream.poll();
                if (frame == null) {
                    return null;
                } else if (frame.type() == Frame.Type.ERROR) {
                    stream.close();
                    return Response.problem(
                            problemOf(Document.of(frame.toByteArray()).root()));
                }
                document.accept(frame);
                if (frame.isLast()) {
                    return onComplete.apply(document.document());
                }
            }
        } catch (LimitExceededException limit) {
            stream.close();
            return Response.problem(DraftResponder.tooLarge(limit));
        }
        schedule();
        return null;
    }

    private static Problem problemOf(Node error) {
        String code = Objects.requireNonNull(error.member("code")).text();
        Node path = error.member("path");
        String part = path == null ? "the document" : "the part '" + path.text() + "'";
        return code.equals("part_timed_out")
                ? new Problem(504, code, part + " took too long")
                : new Problem(500, code, part + " could not be produced");
    }
}
