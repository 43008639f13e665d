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
import dev.pjs.application.watch.OpenStream;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.cache.CacheableContent;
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
        if (live.isPresent()) {
            AnswerRequest own = request.toAnswerRequest().forOwnResource(DocumentService.resourceOf(path));
            return AnswerResponses.of(answers.answerWith(own, live.get(), () -> documents.draft(path)));
        } else if (format.isEmpty()) {
            Excerpt part = documents.part(path, options);
            Document document = part.document();
            String tag = HexFormat.of().toHexDigits(document.checksum());
            return Response.of(200, "application/json", document.bytes())
                    .cacheable(CacheableContent.of(List.of(path, options.part(), document.checksum()), document))
                    .with("Cache-Control", "no-cache")
                    .with("Vary", "Accept")
                    .withTotal(part.total())
                    .withETag(
                            part.total().isPresent() ? tag + '-' + part.total().getAsInt() : tag, request);
        } else if (options.resumesFromEnd()) {
            return Response.empty(204);
        } else if (options.isVersioned()) {
            OpenStream stream = documents.openStored(path, options);
            return Response.frames(Feed.of(stream.frames()), format.get())
                    .with("Cache-Control", "no-store, no-transform")
                    .withTotal(stream.total());
        }
        Plan plan = documents.plan(path, options);
        // The ETag: the plan's id identifies the frames, and the rest says which of them are sent and in what format.
        String type = format.get().mediaType();
        String tag =
                plan.id() + '-' + plan.firstSeq() + '-' + plan.lastSeq() + '-' + type.substring(type.indexOf('/') + 1);
        Response frames =
                Response.frames(Feed.of(FrameSource.of(plan)), format.get()).withTotal(plan.total());
        if (plan.firstSeq() > 0) {
            // Clients resume at different frames, so a resumed response is not worth caching.
            return frames.withETag(tag, request);
        }
        // The id is only a checksum, and crafted rules could collide with it, so the key includes the options too.
        Object key = List.of(path, options.planKey(), tag);
        return frames.cacheable(CacheableContent.of(key, plan, format.get().framing()))
                .withETag(tag, request);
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
