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
import java.util.OptionalInt;

/**
 * What a route returns: a status, headers, and a description of the body, which is produced later as the client reads.
 */
public record Response(int status, HttpHeaders headers, Body body) {

    public sealed interface Body {
        /** The body to send when the response cache is not used. */
        default Body uncached() {
            return this;
        }

        /** Frees what it holds, when it will not be sent. */
        default void discard() {}
    }

    /** A body that is already in memory. */
    public record Bytes(ByteBuffer content) implements Body {}

    /** Frames, produced as the client reads them. */
    public record Frames(Feed feed, Framing framing) implements Body {
        @Override
        public void discard() {
            feed.close();
        }
    }

    /** Bytes, pulled from a source as the client reads them. */
    public record Pulled(ByteSource source, boolean compressible) implements Body {
        @Override
        public void discard() {
            source.close();
        }
    }

    /** A body that is the same for every client, and so may be sent from the response cache. */
    public record Cacheable(CacheableContent content, Body uncached) implements Body {
        @Override
        public void discard() {
            uncached.discard();
        }
    }

    /** A placeholder for a whole response, status included, that is not known yet. */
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

    /** Adds {@code PJS-Total}, if the body is a range of rows. */
    public Response withTotal(OptionalInt total) {
        total.ifPresent(rows -> with("PJS-Total", rows));
        return this;
    }

    /** Marks this response as cacheable. The content must produce the same bytes as the body. */
    public Response cacheable(CacheableContent content) {
        return new Response(status, headers, new Cacheable(content, body));
    }

    /**
     * Adds an ETag, or returns 304 if {@code If-None-Match} has it. The tag is weak, since all content codings share
     * it.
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
