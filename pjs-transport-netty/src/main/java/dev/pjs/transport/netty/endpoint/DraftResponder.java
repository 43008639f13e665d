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
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Answers with a draft: as frames if the client asks for them, and else as the finished document. Used on a worker. */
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

    /** An answer over a limit is not the fault of the request. */
    public static Problem tooLarge(LimitExceededException limit) {
        return new Problem(500, "answer_too_large", String.valueOf(limit.getMessage()));
    }

    /**
     * Whether an {@code EventSource} has come back after the last frame. Ask before making the draft: this also refuses bad
     * stream options. Those of a client that wants no frames are not read, since its {@code after} may mean something else.
     */
    public boolean isResumingAfterEnd(Request request) {
        Optional<Format> format;
        try {
            format = request.formatIfFrames();
        } catch (Problem notAFrameFormat) {
            return false;
        }
        return format.isPresent() && request.options(settings).resumesFromEnd();
    }

    public Response respond(Draft draft, ResponseOptions extras, Request request) {
        Optional<Format> format;
        try {
            format = request.formatIfFrames();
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
            return whole != null
                    ? plain(whole, extras)
                    : PlainJsonAssembler.start(
                            documents.stream(draft, StreamOptions.NONE),
                            settings,
                            guard,
                            workers,
                            all -> plain(all, extras));
        }
        StreamOptions options = request.options(settings).withRulesFirst(extras.rules());
        FrameSource frames = whole != null
                ? FrameSource.of(options.window(guard.plan(whole, options.rules(), same -> options.plan(draft))))
                : FrameSource.of(
                        documents.stream(draft, options).grace(extras.grace()).start());
        return extras.decorator().apply(Response.frames(Feed.of(frames), format.get()));
    }

    private static Response plain(Document document, ResponseOptions extras) {
        return extras.decorator().apply(
                Response.of(200, "application/json", document.bytes()).with("Vary", "Accept"));
    }
}
