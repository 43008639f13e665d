package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.cache.CacheableContent;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import java.util.List;

/**
 * The responses to one read of a served file or a topic.
 *
 * @param resource tells the resource from all others in the response cache
 */
record ContentResponses(Object resource, StreamOptions options, Request request) {

    /** Plain JSON. The tag identifies the part's text. */
    Response plain(Excerpt part, String tag) {
        Document document = part.document();
        return Response.of(200, "application/json", document.bytes())
                .cacheable(CacheableContent.of(List.of(resource, options.part(), tag), document))
                .with("Cache-Control", "no-cache")
                .with("Vary", "Accept")
                .withTotal(part.total())
                .withETag(part.total().isPresent() ? tag + '-' + part.total().getAsInt() : tag, request);
    }

    /** The answer to {@code since} or {@code watch}. */
    static Response versioned(OpenStream stream, Format format) {
        return Response.frames(Feed.of(stream.frames()), format)
                .with("Cache-Control", "no-store, no-transform")
                .withTotal(stream.total());
    }

    /** A whole load, or the rest of one. */
    Response load(Plan plan, Format format) {
        // The ETag: the plan's id identifies the frames, and the rest says which of them are sent and in what format.
        String type = format.mediaType();
        String end = plan.lastSeq() + "-" + type.substring(type.indexOf('/') + 1);
        String tag = plan.id() + '-' + plan.firstSeq() + '-' + end;
        Response frames = Response.frames(Feed.of(FrameSource.of(plan)), format).withTotal(plan.total());
        if (plan.lastSeq() != plan.fromStart().lastSeq()) {
            // A later page of max_frames has nothing in common with the first, and clients page from different frames.
            return frames.withETag(tag, request);
        }
        // The id is only a checksum, and crafted rules could collide with it, so the key includes the options too.
        Object key = List.of(resource, options.planKey(), plan.id(), end);
        return frames.cacheable(CacheableContent.of(key, plan, format.framing()))
                .withETag(tag, request);
    }
}
