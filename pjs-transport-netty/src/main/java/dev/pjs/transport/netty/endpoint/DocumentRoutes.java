package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.answer.Answers;
import dev.pjs.application.document.DocumentService;
import dev.pjs.application.document.DocumentStore.Listing;
import dev.pjs.application.request.Json;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.upload.EncodeDocument;
import dev.pjs.application.upload.UploadService;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.http.AnswerResponses;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** {@code /pjs/docs}, which lists and streams served documents, and {@code /pjs/encode}, which streams a posted one. */
public record DocumentRoutes(DocumentService documents, Answers answers, UploadService uploads, Settings settings) {
    private static final int MAX_LISTED = 10_000;

    public List<Route> routes() {
        return List.of(
                Route.of("GET", "/pjs/docs", request -> list()),
                Route.of("GET", "/pjs/docs/{path}", this::document),
                Route.of("POST", "/pjs/encode", this::encode));
    }

    private Response list() {
        List<Listing> found = documents.list(MAX_LISTED + 1);
        List<Json> entries =
                found.stream().limit(MAX_LISTED).map(DocumentRoutes::entry).toList();
        return Response.json(
                200, Json.object().with("documents", entries).with("truncated", found.size() > MAX_LISTED));
    }

    private static Json entry(Listing document) {
        String encoded = URLEncoder.encode(document.path(), StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("%2F", "/");
        return Json.object()
                .with("path", document.path())
                .with("bytes", document.bytes())
                .with("url", "/pjs/docs/" + encoded);
    }

    private Response document(Request request) {
        String path = request.variables().get(0);
        StreamOptions options = request.options(settings);
        Optional<Format> format = request.formatIfFrames();
        Format.checkWatchable(format, options);
        Optional<Draft> live =
                format.isPresent() && options.resumesFromEnd() ? Optional.empty() : documents.draft(path);
        ContentResponses responses = new ContentResponses(path, options, request);
        if (live.isPresent()) {
            AnswerRequest own = request.toAnswerRequest().forOwnResource(DocumentService.resourceOf(path));
            return AnswerResponses.of(answers.answerWith(own, live.get(), () -> documents.draft(path)));
        } else if (format.isEmpty()) {
            Excerpt part = documents.part(path, options);
            return responses.plain(
                    part, HexFormat.of().toHexDigits(part.document().checksum()));
        } else if (options.resumesFromEnd()) {
            return Response.empty(204);
        }
        return options.isVersioned()
                ? ContentResponses.versioned(documents.openStored(path, options), format.get())
                : responses.load(documents.plan(path, options), format.get());
    }

    private Response encode(Request request) {
        StreamOptions options = request.options(settings);
        Format format = request.format(Format.NDJSON);
        if (options.resumesFromEnd()) {
            return Response.empty(204);
        }
        Document document = Document.of(request.body().get(), settings.limits());
        Plan plan = uploads.encode(new EncodeDocument(document, options));
        return Response.frames(Feed.of(FrameSource.of(plan)), format).withTotal(plan.total());
    }
}
