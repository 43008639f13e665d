package dev.pjs.transport.netty.http;

import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.Framing;
import dev.pjs.transport.netty.cache.CacheableContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** What a route answers. */
public record Response(int status, HttpHeaders headers, Body body) {

    public sealed interface Body {
        /** What is sent in the absence of a recording. */
        default Body uncached() {
            return this;
        }

        /** Frees what it holds, when it will not be sent. */
        default void discard() {}
    }

    /** Bytes that are at hand. */
    public record Bytes(ByteBuffer content) implements Body {}

    /** Frames, pulled as the reader takes them. */
    public record Frames(Feed feed, Framing framing) implements Body {
        @Override
        public void discard() {
            feed.close();
        }
    }

    /** Bytes, pulled as the reader takes them. */
    public record Pulled(ByteSource source, boolean compressible) implements Body {
        @Override
        public void discard() {
            source.close();
        }
    }

    /** A body that is the same for every reader. */
    public record Cacheable(CacheableContent content, Body uncached) implements Body {
        @Override
        public void discard() {
            uncached.discard();
        }
    }

    /** Stands in for a whole response, status included, that is not known yet. */
    public record Deferred(PendingResponse pending) implements Body {
        @Override
        public void discard() {
            pending.discard();
        }
    }

    /** A switch to WebSocket. */
    public record Upgrade() implements Body {}

    public static Response empty(int status) {
        return new Response(status, new DefaultHttpHeaders(), new Bytes(ByteBuffer.allocate(0)));
    }

    public static Response of(int status, String mediaType, ByteBuffer content) {
        return new Response(status, new DefaultHttpHeaders(), new Bytes(content)).with("Content-Type", mediaType);
    }

    public static Response text(int status, String mediaType, String text) {
        return of(status, mediaType, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    public static Response json(int status, Json json) {
        return text(status, "application/json", json + "\n");
    }

    public static Response problem(Problem problem) {
        Response response = text(problem.status(), Problem.MEDIA_TYPE, problem.toJson() + "\n");
        return problem.status() == 503 ? response.with("Retry-After", "1") : response;
    }

    public static Response frames(Feed feed, Format format) {
        Response response = new Response(200, new DefaultHttpHeaders(), new Frames(feed, format.framing()));
        format.headers().forEach(response::with);
        return response.with("Vary", "Accept, Last-Event-ID");
    }

    /** A body of unknown length. One that is compressed already should say that it is not compressible. */
    public static Response pulled(String mediaType, ByteSource source, boolean compressible) {
        return new Response(200, new DefaultHttpHeaders(), new Pulled(source, compressible))
                .with("Content-Type", mediaType);
    }

    public static Response upgrade() {
        return new Response(101, new DefaultHttpHeaders(), new Upgrade());
    }

    public Response with(String header, Object value) {
        headers.set(header, value);
        return this;
    }

    /** This response, to be recorded if there is room. The script must give the bytes that the body would. */
    public Response cacheable(CacheableContent content) {
        return new Response(status, headers, new Cacheable(content, body));
    }

    /**
     * This response with an entity tag, or 304 if the client has that already. The tag is weak, since it stands for every
     * content coding.
     */
    public Response withETag(String tag, Request request) {
        String quoted = '"' + tag + '"';
        with("ETag", "W/" + quoted);
        String condition = request.header("If-None-Match");
        if (condition == null
                || Arrays.stream(condition.split(",", -1))
                        .map(item -> item.strip().replaceFirst("^W/", ""))
                        .noneMatch(item -> item.equals(quoted) || item.equals("*"))) {
            return this;
        }
        discard();
        return new Response(304, headers.remove("Content-Type"), empty(304).body);
    }

    /** Frees what the body holds, when it will not be sent. */
    public void discard() {
        body.discard();
    }
}
