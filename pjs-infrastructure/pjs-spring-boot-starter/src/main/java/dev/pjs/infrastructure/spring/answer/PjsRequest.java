package dev.pjs.infrastructure.spring.answer;

import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.request.Query;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that names PJS, as it was before the controller ran. */
public final class PjsRequest {
    private static final String FRAMES = "application/pjs+ndjson";

    private final AnswerRequest request;
    private final Query query;
    private final List<String> accept;
    private final boolean hasBody;
    private final MessageDigest bodyDigest;
    private boolean bodyWasRead;

    private PjsRequest(AnswerRequest request, Query query, List<String> accept, boolean hasBody) {
        this.request = request;
        this.query = query;
        this.accept = accept;
        this.hasBody = hasBody;
        try {
            this.bodyDigest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    /**
     * Null if the request neither accepts frames nor has a {@code pjs_} option. Most are told by two substrings.
     *
     * @param headers gives all headers, with names in lower case
     */
    public static @Nullable PjsRequest of(
            String method,
            String path,
            @Nullable String rawQuery,
            List<String> accept,
            Supplier<Map<String, List<String>>> headers) {
        if ((rawQuery == null || !rawQuery.contains(Query.OPTION_PREFIX))
                && accept.stream()
                        .noneMatch(line -> line.toLowerCase(Locale.ROOT).contains(FRAMES))) {
            return null;
        }
        Map<String, List<String>> all = headers.get();
        AnswerRequest request = AnswerRequest.of(method, path, rawQuery, all);
        boolean hasBody = !method.equals("GET") && all.containsKey("content-type");
        return request.namesPjs() ? new PjsRequest(request, Query.parse(rawQuery), accept, hasBody) : null;
    }

    /**
     * The {@code Accept} header to show Spring. It asks for JSON in place of frames, so that {@code produces}, advice and
     * error pages work as they do for any other client.
     */
    public String acceptForSpring() {
        List<String> transferTypes =
                query.prefixedOptionsOnly().option("format").isPresent()
                        ? List.of(FRAMES, "application/x-ndjson", "text/event-stream")
                        : List.of(FRAMES);
        Stream<String> others = accept.stream()
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(String::strip)
                .filter(item ->
                        !item.isEmpty() && transferTypes.stream().noneMatch(item.toLowerCase(Locale.ROOT)::startsWith));
        return Stream.concat(others, Stream.of("application/json", "application/*+json"))
                .collect(Collectors.joining(", "));
    }

    /** Whether it asks for an update or a watch, whose answer must have no validator. */
    public boolean isVersioned() {
        return query.prefixedOptionsOnly().option("since").isPresent() || watches();
    }

    /** Whether it asks for a stream that stays open. */
    public boolean watches() {
        return query.prefixedOptionsOnly()
                .option("watch")
                .filter("true"::equals)
                .isPresent();
    }

    /** Notes bytes of the body as the application reads them, since the body is part of who asks (U9). */
    public synchronized void bodyRead(ByteBuffer bytes) {
        bodyWasRead = true;
        bodyDigest.update(bytes);
    }

    /** A body that the server parsed itself, such as a form, is unknown here. That request is taken to be like no other. */
    synchronized AnswerRequest toAnswerRequest(String principal) {
        byte[] body = hasBody && !bodyWasRead
                ? UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII)
                : bodyDigest.digest();
        return request.principal(principal).body(body);
    }
}
