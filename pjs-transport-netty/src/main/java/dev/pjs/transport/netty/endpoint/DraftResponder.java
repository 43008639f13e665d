package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.document.DocumentService;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.PartFailedException;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * Responds with a draft, a document that may have late values: as frames if the client asks for them, and otherwise as
 * plain JSON once it is complete. Used on a worker.
 */
public final class DraftResponder {
    private final DocumentService documents;
    private final Settings settings;
    private final ResourceGuard guard;
    private final Executor workers;

    @Inject
    DraftResponder(DocumentService documents, Settings settings, ResourceGuard guard, Executor workers) {
        this.documents = documents;
        this.settings = settings;
        this.guard = guard;
        this.workers = workers;
    }

    /** A response that exceeds a limit is the server's fault, so this is a 500 and not a 413. */
    public static Problem tooLarge(LimitExceededException limit) {
        return new Problem(500, "answer_too_large", String.valueOf(limit.getMessage()));
    }

    /**
     * Whether an {@code EventSource} is reconnecting after the last frame. Call this before creating the draft, since
     * it also throws for invalid stream options. Options are read only if frames are requested, because otherwise a
     * parameter such as {@code after} may belong to the program.
     */
    public boolean isResumingAfterEnd(Request request) {
        Optional<Format> format;
        try {
            format = request.requestedFormat();
        } catch (Problem notAFrameFormat) {
            return false;
        }
        return format.isPresent() && request.options(settings).resumesFromEnd();
    }

    public Response respond(Draft draft, ResponseOptions extras, Request request) {
        Optional<Format> format;
        try {
            format = request.requestedFormat();
        } catch (Problem refused) {
            documents.stream(draft, StreamOptions.NONE).close();
            throw refused;
        }
        Document whole = draft.whole().orElse(null);
        if (whole != null) {
            settings.limits().checkSize(whole.size());
            settings.limits().checkDepth(whole.depth());
        }
        if (format.isEmpty()) {
            return whole != null ? plain(whole, extras) : gathered(documents.stream(draft, StreamOptions.NONE), extras);
        }
        StreamOptions options = request.options(settings).withRulesFirst(extras.rules());
        FrameSource frames = whole != null
                ? FrameSource.of(options.window(guard.plan(whole, options.rules(), same -> options.plan(draft))))
                : FrameSource.of(
                        documents.stream(draft, options).grace(extras.grace()).start());
        return extras.decorator().apply(Response.frames(Feed.of(frames), format.get()));
    }

    /** Plain JSON cannot mark a part as missing, so the status is sent only after the last part. */
    private Response gathered(LiveStream stream, ResponseOptions extras) {
        PendingResponse pending = new PendingResponse(stream::close);
        Executor admitted = task -> pending.computeOn(workers, () -> {
            guard.admit(ResourceGuard.Work.ORDINARY);
            task.run();
            return null;
        });
        var unused = stream.gather(admitted).whenComplete((whole, failure) -> {
            if (!pending.isDone()) {
                pending.computeOn(
                        Runnable::run,
                        () -> failure == null ? plain(whole, extras) : Response.problem(problemOf(failure)));
            }
        });
        return pending.response();
    }

    private static Problem problemOf(Throwable failure) {
        if (failure instanceof PartFailedException part) {
            int status = part.code().equals("part_timed_out") ? 504 : 500;
            return new Problem(status, part.code(), String.valueOf(part.getMessage()));
        }
        return failure instanceof LimitExceededException limit ? tooLarge(limit) : Problem.of(failure);
    }

    private static Response plain(Document document, ResponseOptions extras) {
        return extras.decorator()
                .apply(Response.of(200, "application/json", document.bytes()).with("Vary", "Accept"));
    }
}
