package dev.pjs.transport.netty.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import dev.pjs.transport.netty.compression.ContentCoding;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.http.SharedCaches;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A proxied request that asks for frames. It rewrites the request to ask the upstream for plain JSON, and rewrites the
 * response headers to describe the frames.
 *
 * <p>The ETag of the frames is the upstream's plus a suffix for the options, so the upstream can revalidate them.
 */
final class ProxyFrameRequest {
    private static final Query NO_OPTIONS = Query.parse(null).prefixedOptionsOnly();
    private static final Pattern TAG = Pattern.compile("\"[^\"]*\"");
    private static final Pattern JSON = Pattern.compile("(?i)\\s*(application/([^;]*\\+)?|text/)json\\s*(;.*)?");

    /** Headers that describe the upstream's bytes, and so do not apply to the frames. */
    private static final List<String> REPRESENTATION_HEADERS = List.of(
            "Content-Type",
            "Content-Length",
            "Content-Encoding",
            "Content-Range",
            "Content-Location",
            "Content-Disposition",
            "Content-MD5",
            "Content-Digest",
            "Repr-Digest",
            "Digest",
            "Accept-Ranges");

    final Format format;
    final StreamOptions options;

    /** The request's target, without the stream options. */
    final RequestTarget target;

    private final boolean byParameter;
    private final @Nullable String lastEventId;

    /** Whether a shared cache that ignores {@code Vary} can tell these frames from other responses. */
    private final boolean identifiedByUrl;

    private final boolean plainOptions;

    private final String suffix;
    private boolean revalidating;

    private ProxyFrameRequest(
            Format format, boolean byParameter, ProxyQuery query, HttpHeaders headers, Settings settings) {
        String id = headers.get("Last-Event-ID", "");
        this.format = format;
        this.byParameter = byParameter;
        this.target = query.upstreamTarget();
        this.lastEventId = ProxyQuery.RESUME_POINT.test(id) ? id : null;
        this.identifiedByUrl = byParameter && lastEventId == null;
        this.plainOptions = settings.get(Setting.UPSTREAM_PLAIN_OPTIONS);
        this.options = StreamOptions.of(query.pjsParameters(), lastEventId, settings)
                .withRulesFirst(settings.get(Setting.UPSTREAM_RULES).of(RequestTarget.unescape(target.rawPath())));
        String variant = format.mediaType() + '\n' + options.rules() + '\n' + query.rawPjsQuery() + '\n' + lastEventId;
        this.suffix = "-pjs"
                + UUID.nameUUIDFromBytes(variant.getBytes(UTF_8)).toString().substring(24) + '"';
    }

    /** Null unless the request explicitly asks for a frame format. Throws if its stream options are invalid. */
    static @Nullable ProxyFrameRequest of(RequestTarget target, HttpHeaders headers, Settings settings) {
        ProxyQuery query = ProxyQuery.ofOptions(target, settings);
        Optional<String> named = query.last("pjs_format").or(() -> query.last("format"));
        String accept = String.join(",", headers.getAll("Accept")).toLowerCase(Locale.ROOT);
        Optional<Format> format = named.isPresent() ? Format.negotiate(named.get(), null) : accepted(accept, settings);
        return format.map(chosen -> new ProxyFrameRequest(chosen, named.isPresent(), query, headers, settings))
                .orElse(null);
    }

    /** The frame format that {@code Accept} asks for by name. A wildcard never does. */
    private static Optional<Format> accepted(String accept, Settings settings) {
        if (!settings.get(Setting.UPSTREAM_PLAIN_OPTIONS)) {
            return Format.requested(NO_OPTIONS, accept);
        }
        try {
            return Format.negotiate(null, accept).filter(best -> accept.contains(best.mediaType()));
        } catch (Problem wantsSomethingElse) {
            return Optional.empty();
        }
    }

    static boolean isJson(String mediaType) {
        return JSON.matcher(mediaType).matches();
    }

    /**
     * Asks the upstream for the whole document, in a coding that the client accepts too, in case it is passed through.
     */
    void rewriteRequest(HttpRequest request) {
        HttpHeaders headers = request.headers();
        headers.set("Accept", UpstreamAccept.of(HeaderFields.items(headers, "Accept"), byParameter));
        boolean gzip = ContentCoding.GZIP.isAccepted(String.join(",", headers.getAll("Accept-Encoding")));
        headers.set("Accept-Encoding", gzip ? "gzip" : "identity");
        if (lastEventId != null) {
            headers.remove("Last-Event-ID");
        }
        if (request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD)) {
            headers.remove("Range").remove("If-Range");
            translateTags(headers);
        }
    }

    /** Replaces the headers that describe the upstream's document with those for its frames. */
    void rewriteResponse(HttpHeaders headers) {
        REPRESENTATION_HEADERS.forEach(headers::remove);
        retag(headers);
        headers.set("Content-Type", format.mediaType());
        if (!headers.contains("Cache-Control")) {
            headers.set("Cache-Control", "no-cache");
        }
        // nginx caches only what it buffers.
        if (!identifiedByUrl || plainOptions || !SharedCaches.isInvited(headers)) {
            headers.set("X-Accel-Buffering", "no");
        }
        restrictCaching(headers);
    }

    /**
     * Rewrites the headers of a 304. If the request had only a date as its condition, the client may hold either frames
     * or plain JSON, so no ETag is sent.
     */
    void rewriteNotModified(HttpHeaders headers) {
        if (!revalidating) {
            headers.remove("ETag");
        }
        REPRESENTATION_HEADERS.forEach(headers::remove);
        retag(headers);
        restrictCaching(headers);
    }

    /** A 304 without {@code Cache-Control} stays so, since the field would replace the one that the client has stored. */
    private void restrictCaching(HttpHeaders headers) {
        boolean controlled = headers.contains("Cache-Control");
        if (!identifiedByUrl && !plainOptions) {
            SharedCaches.exclude(headers);
        }
        if (!controlled) {
            headers.remove("Cache-Control");
        } else if (!headers.containsValue("Cache-Control", "no-transform", true)) {
            headers.set("Cache-Control", String.join(", ", headers.getAll("Cache-Control")) + ", no-transform");
        }
    }

    private void retag(HttpHeaders headers) {
        String tag = headers.get("ETag");
        if (tag != null) {
            headers.remove("ETag").set("PJS-Upstream-ETag", tag);
            // Some servers compare ETags as text, so the suffix records whether the original was weak.
            String ending = (tag.startsWith("W/") ? "-w" : "-s") + suffix;
            TAG.matcher(tag)
                    .results()
                    .findFirst()
                    .ifPresent(quoted ->
                            headers.set("ETag", "W/" + tag.substring(quoted.start(), quoted.end() - 1) + ending));
        }
    }

    /**
     * Turns the ETags of these frames in {@code If-None-Match} back into the upstream's. Other ETags are dropped, and
     * if none is left so is {@code If-Modified-Since}, since the client does not hold these frames.
     */
    private void translateTags(HttpHeaders headers) {
        String condition = String.join(",", headers.getAll("If-None-Match"));
        if (condition.isEmpty() || condition.equals("*")) {
            return;
        }
        List<String> tags = TAG.matcher(condition)
                .results()
                .map(MatchResult::group)
                .filter(tag -> tag.endsWith(suffix))
                .map(tag -> tag.substring(0, tag.length() - suffix.length()))
                .map(tag -> tag.endsWith("-w")
                        ? "W/" + tag.substring(0, tag.length() - 2) + '"'
                        : tag.replaceFirst("-s$", "\""))
                .toList();
        revalidating = !tags.isEmpty();
        if (revalidating) {
            headers.set("If-None-Match", String.join(", ", tags));
        } else {
            headers.remove("If-None-Match").remove("If-Modified-Since");
        }
    }
}
