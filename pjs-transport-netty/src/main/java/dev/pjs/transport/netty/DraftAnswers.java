package dev.pjs.transport.netty;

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
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Answers with a draft: as frames if the client asks for them, and else as the finished document. Used on a worker. */
final class DraftAnswers {
    private final DocumentService documents;
    private final Settings settings;
    private final ResourceGuard guard;
    private final Executor workers;

    @Inject
    DraftAnswers(DocumentService documents, Settings settings, ResourceGuard guard, Executor workers) {
        this.documents = documents;
        this.settings = settings;
        this.guard = guard;
        this.workers = workers;
    }

    /** An answer over a limit is not the fault of the request. */
    static Problem tooLarge(LimitExceededException limit) {
        return new Problem(500, "answer_too_large", String.valueOf(limit.getMessage()));
    }

    /**
     * Whether an {@code EventSource} has come back after the last frame. Ask before making the draft: this also refuses bad
     * stream options. Those of a client that wants no frames are not read, since its {@code after} may mean something else.
     */
    boolean hasReadAll(Request request) {
        Optional<Format> format;
        try {
            format = request.formatIfFrames();
        } catch (Problem perhapsOfRecords) {
            return false;
        }
        return format.isPresent() && request.options(settings).resumesFromEnd();
    }

    Response answer(Draft draft, Reply reply, Request request) {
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
                    ? plain(whole, reply)
                    : Gathering.start(
                            documents.stream(draft, StreamOptions.NONE),
                            settings,
                            guard,
                            workers,
                            all -> plain(all, reply));
        }
        StreamOptions options = request.options(settings).withRulesFirst(reply.rules);
        FrameSource frames = whole != null
                ? FrameSource.of(options.window(guard.plan(whole, options.rules(), same -> options.plan(draft))))
                : FrameSource.of(
                        documents.stream(draft, options).grace(reply.grace).start());
        return reply.dress(Response.frames(Feed.of(frames), format.get()));
    }

    private static Response plain(Document document, Reply reply) {
        return reply.dress(
                Response.of(200, "application/json", document.bytes()).with("Vary", "Accept"));
    }
}
