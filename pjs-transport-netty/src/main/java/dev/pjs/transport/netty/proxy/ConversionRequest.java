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
import java.util.OptionalInt;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A proxied request that asks for frames, or for a part as plain JSON. It rewrites the request to ask the upstream for plain JSON, and rewrites the
 * response headers to describe what the client gets.
 *
 * <p>The ETag of the frames is the upstream's plus a suffix for the options, so the upstream can revalidate them.
 */
final class ConversionRequest {
    private static final Query NO_OPTIONS = Query.parse(null).prefixedOptionsOnly();
    private static final Pattern VERSION_EVENT_ID = Pattern.compile("[\\w-]{22,64}:(held|end)");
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

    /** Null for plain JSON. */
    final @Nullable Format format;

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

    private ConversionRequest(
            @Nullable Format format, boolean byParameter, ProxyQuery query, HttpHeaders headers, Settings settings) {
        String id = headers.get("Last-Event-ID", "");
        this.format = format;
        this.byParameter = byParameter;
        this.target = query.upstreamTarget();
        this.lastEventId = format != null && isOwnEventId(id, query) ? id : null;
        this.identifiedByUrl = byParameter && lastEventId == null;
        this.plainOptions = settings.get(Setting.UPSTREAM_PLAIN_OPTIONS);
        this.options = StreamOptions.of(query.pjsParameters(), lastEventId, settings)
                .withRulesFirst(settings.get(Setting.UPSTREAM_RULES).of(RequestTarget.unescape(target.rawPath())));
        String variant = mediaType() + '\n' + options.rules() + '\n' + query.rawPjsQuery() + '\n' + lastEventId;
        this.suffix = "-pjs"
                + UUID.nameUUIDFromBytes(variant.getBytes(UTF_8)).toString().substring(24) + '"';
    }

    /** Null unless the request explicitly asks for frames or a part. Throws if its stream options are invalid. */
    static @Nullable ConversionRequest of(RequestTarget target, HttpRequest request, Settings settings) {
        HttpHeaders headers = request.headers();
        ProxyQuery query = ProxyQuery.ofOptions(target, settings);
        Optional<String> named = query.last("pjs_format").or(() -> query.last("format"));
        String accept = String.join(",", headers.getAll("Accept")).toLowerCase(Locale.ROOT);
        Optional<Format> format = named.isPresent() ? Format.negotiate(named.get(), null) : accepted(accept, settings);
        if (format.isEmpty()
                && Stream.of("pjs_at", "pjs_rows", "pjs_of", "pjs_watch")
                        .map(query::last)
                        .allMatch(Optional::isEmpty)) {
            return null;
        }
        ConversionRequest conversion = format.isPresent()
                ? new ConversionRequest(format.get(), named.isPresent(), query, headers, settings)
                : new ConversionRequest(null, true, ProxyQuery.ofPrefixed(target), headers, settings);
        Format.checkWatchable(format, conversion.options);
        if (conversion.options.watches() && (!isRead(request) || HeaderFields.hasBody(request))) {
            throw Problem.badRequest("watch: only a GET without a body can be repeated");
        }
        return format.isPresent() || conversion.needsDocument() ? conversion : null;
    }

    /** Whether the upstream's own answer, passed through, would be mistaken for what was asked. */
    boolean needsDocument() {
        return options.watches() || options.hasPart() || options.sameContentAs().isPresent();
    }

    /** Whether a response of the upstream's is to be converted, or refused if it cannot be. Others pass through. */
    boolean converts(int status, boolean json) {
        return needsDocument() ? status == 200 || (status <= 203 && json) : status == 200 && json;
    }

    /** Whether the answer depends on old versions, so that the upstream's validators do not describe it. */
    private boolean dependsOnVersions() {
        return (format != null && options.isVersioned())
                || options.sameContentAs().isPresent();
    }

    private String mediaType() {
        return (format == null ? Format.JSON : format).mediaType();
    }

    private static boolean isRead(HttpRequest request) {
        return request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
    }

    /** Any other {@code Last-Event-ID} is for the upstream's own event stream. */
    private static boolean isOwnEventId(String id, ProxyQuery query) {
        boolean versioned =
                query.last("pjs_since").or(() -> query.last("pjs_watch")).isPresent();
        return ProxyQuery.RESUME_POINT.test(id)
                || (versioned && VERSION_EVENT_ID.matcher(id).matches());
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
        if (isRead(request)) {
            headers.remove("Range").remove("If-Range");
            if (dependsOnVersions()) {
                headers.remove("If-None-Match").remove("If-Modified-Since");
            }
            translateTags(headers);
        }
    }

    /** Replaces the headers that describe the upstream's document with those for its frames or its part. */
    void rewriteResponse(HttpHeaders headers, OptionalInt total) {
        REPRESENTATION_HEADERS.forEach(headers::remove);
        retag(headers);
        headers.set("Content-Type", mediaType());
        total.ifPresent(rows -> headers.set("PJS-Total", rows));
        if (total.isPresent() && headers.contains("Access-Control-Allow-Origin")) {
            headers.add("Access-Control-Expose-Headers", "PJS-Total");
        }
        if (dependsOnVersions()) {
            forbidStoring(headers);
        } else if (!headers.contains("Cache-Control")) {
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

    private void forbidStoring(HttpHeaders headers) {
        SharedCaches.exclude(headers);
        headers.remove("ETag").remove("Last-Modified").remove("Expires").set("Cache-Control", "no-store");
        if (options.watches() || options.sameContentAs().isPresent()) {
            // The client may get other content than the tag is of, and must not write back with it.
            headers.remove("PJS-Upstream-ETag");
        }
    }

    /** A 304 without {@code Cache-Control} stays so, since the field would replace the one that the client has stored. */
    private void restrictCaching(HttpHeaders headers) {
        boolean controlled = headers.contains("Cache-Control");
        if (!identifiedByUrl && !plainOptions && !dependsOnVersions()) {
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
