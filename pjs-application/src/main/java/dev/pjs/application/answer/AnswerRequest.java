package dev.pjs.application.answer;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Answers} needs to know of an HTTP request. Immutable. Make it before the route runs: the time at which it
 * was made tells a watch how fresh the route's value is.
 *
 * <p>Two requests are of the same caller, and so may share old versions and a poll, if all that is given here is the same,
 * apart from {@code pjs_} options and the headers of request ids, tracing, forwarding and conditions (U9).
 */
public final class AnswerRequest {
    private final String method;
    private final String path;

    /** Throws if the query is malformed, which is reported as any other bad request is. */
    private final Supplier<Query> query;

    private final boolean plainOptions;
    private final SortedMap<String, List<String>> headers;
    private final String principal;
    private final byte[] body;
    private final @Nullable String sharedResource;
    private final long madeAt;

    private AnswerRequest(
            String method,
            String path,
            Supplier<Query> query,
            boolean plainOptions,
            SortedMap<String, List<String>> headers,
            String principal,
            byte[] body,
            @Nullable String sharedResource,
            long madeAt) {
        this.method = method;
        this.path = path;
        this.query = query;
        this.plainOptions = plainOptions;
        this.headers = headers;
        this.principal = principal;
        this.body = body;
        this.sharedResource = sharedResource;
        this.madeAt = madeAt;
    }

    /**
     * A request in which only {@code pjs_} parameters are options, and only {@code pjs_format} or {@code Accept:
     * application/pjs+ndjson} asks for frames.
     *
     * @param rawQuery what follows the question mark, still percent-encoded
     * @param headers all of them, with names in any letter case
     */
    public static AnswerRequest of(
            String method, String path, @Nullable String rawQuery, Map<String, ? extends List<String>> headers) {
        try {
            Query parsed = Query.parse(rawQuery);
            return of(method, path, () -> parsed, false, headers);
        } catch (Problem malformed) {
            Supplier<Query> refusal = () -> {
                throw malformed;
            };
            return of(method, path, refusal, false, headers);
        }
    }

    /** As {@link #of}, with a query that has been parsed. The plain names of options count if they do in that query. */
    @Internal
    public static AnswerRequest ofQuery(
            String method, String path, Query query, Map<String, ? extends List<String>> headers) {
        return of(method, path, () -> query, query.hasPlainOptions(), headers);
    }

    private static AnswerRequest of(
            String method,
            String path,
            Supplier<Query> query,
            boolean plainOptions,
            Map<String, ? extends List<String>> headers) {
        SortedMap<String, List<String>> byName = new TreeMap<>();
        headers.forEach(
                (name, values) -> byName.computeIfAbsent(name.toLowerCase(Locale.ROOT), any -> new ArrayList<>())
                        .addAll(values));
        return new AnswerRequest(
                Objects.requireNonNull(method, "method"),
                Objects.requireNonNull(path, "path"),
                query,
                plainOptions,
                byName,
                "",
                new byte[0],
                null,
                System.nanoTime());
    }

    /**
     * Also reads {@code rule}, {@code priority}, {@code format} and the other options of a load by their plain names, and
     * gives frames for {@code Accept: text/event-stream} and {@code application/x-ndjson} too.
     */
    public AnswerRequest withPlainOptions() {
        return new AnswerRequest(method, path, query, true, headers, principal, body, sharedResource, madeAt);
    }

    /** With the name of who has been authenticated. Give it if no header shows that, as with a client certificate. */
    public AnswerRequest principal(String name) {
        Objects.requireNonNull(name, "name");
        return new AnswerRequest(method, path, query, plainOptions, headers, name, body, sharedResource, madeAt);
    }

    /** With its body, or a digest of it. Give it whenever the route reads one. The array is kept, and must not change. */
    public AnswerRequest body(byte[] bytes) {
        Objects.requireNonNull(bytes, "bytes");
        return new AnswerRequest(method, path, query, plainOptions, headers, principal, bytes, sharedResource, madeAt);
    }

    /** For one of the server's own resources, which is the same for all callers, and where every option has its plain name. */
    @Internal
    public AnswerRequest forOwnResource(String resource) {
        return new AnswerRequest(method, path, query, plainOptions, headers, principal, body, resource, madeAt);
    }

    /** Whether it asks for frames or has any {@code pjs_} option. If not, a framework may answer as it always has. */
    public boolean namesPjs() {
        try {
            return query().hasPrefixedOptions() || format().isPresent();
        } catch (Problem notForPjs) {
            return false;
        }
    }

    String method() {
        return method;
    }

    String path() {
        return path;
    }

    Query query() {
        return plainOptions ? query.get() : query.get().prefixedOptionsOnly();
    }

    long madeAt() {
        return madeAt;
    }

    boolean isForOwnResource() {
        return sharedResource != null;
    }

    @Nullable
    String header(String lowerCaseName) {
        List<String> values = headers.get(lowerCaseName);
        return values == null ? null : String.join(", ", values);
    }

    /** The format of frames, or empty for plain JSON. Throws a {@link Problem} if neither is acceptable. */
    Optional<Format> format() {
        return isForOwnResource()
                ? Format.negotiate(query().option("format").orElse(null), header("accept"))
                : Format.requested(query(), header("accept"));
    }

    /** As {@link #format}, before it is known whether the value is records, which have other formats. */
    Optional<Format> formatIfAcceptable() {
        try {
            return format();
        } catch (Problem notForDocuments) {
            return Optional.empty();
        }
    }

    /** Plain names are read only if frames are asked for, since a parameter such as {@code after} may be the route's. */
    StreamOptions options(Settings settings) {
        if (isForOwnResource()) {
            return StreamOptions.ofOwnRoute(query(), header("last-event-id"), settings);
        }
        return formatIfAcceptable().isPresent()
                ? StreamOptions.of(query(), header("last-event-id"), settings)
                : StreamOptions.of(query().prefixedOptionsOnly(), null, settings);
    }

    /** The key of the resource as this caller sees it. */
    @Internal
    public String resource() {
        return sharedResource != null ? sharedResource : CallerKey.of(method, path, query(), headers, principal, body);
    }
}
