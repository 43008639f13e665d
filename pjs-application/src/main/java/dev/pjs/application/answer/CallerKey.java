package dev.pjs.application.answer;

import dev.pjs.application.request.Query;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;

/**
 * The key of a resource as one caller sees it (U9). Any header may carry credentials, so all count, except those that are
 * known to differ between the requests of one client. The key is a digest, so no credential is kept in memory.
 */
final class CallerKey {
    /** The manual lists these, in updates.md. */
    private static final Set<String> IGNORED_HEADERS = Set.of(
            // Request ids
            "x-request-id",
            "request-id",
            "x-correlation-id",
            "cf-ray",
            // Tracing
            "traceparent",
            "tracestate",
            "baggage",
            "b3",
            "x-b3-traceid",
            "x-b3-spanid",
            "x-b3-parentspanid",
            "x-b3-sampled",
            "x-b3-flags",
            "uber-trace-id",
            "sentry-trace",
            "x-amzn-trace-id",
            "x-cloud-trace-context",
            // Forwarding
            "forwarded",
            "via",
            "x-forwarded-for",
            "x-real-ip",
            // Conditions
            "if-match",
            "if-none-match",
            "if-modified-since",
            "if-unmodified-since",
            "if-range",
            "last-event-id",
            "cache-control",
            "pragma",
            // The transfer
            "accept-encoding",
            "connection",
            "content-length",
            "http2-settings",
            "keep-alive",
            "priority",
            "te",
            "upgrade",
            "x-http2-stream-id");

    /** The items of {@code Accept} that choose only how the same document travels. */
    private static final Set<String> TRANSFER_TYPES =
            Set.of("application/pjs+ndjson", "application/x-ndjson", "text/event-stream", "application/json", "*/*");

    private final MessageDigest digest;

    private CallerKey() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    /** The names of the headers are in lower case. */
    static String of(
            String method,
            String path,
            Query query,
            SortedMap<String, List<String>> headers,
            String principal,
            byte[] body) {
        CallerKey key = new CallerKey();
        key.add("request", List.of(method, path, principal));
        key.add(body);
        query.withoutPrefixedOptions().forEach((name, values) -> key.add('?' + name, values));
        headers.forEach((name, values) -> {
            if (!IGNORED_HEADERS.contains(name)) {
                key.add(':' + name, name.equals("accept") ? withoutTransferTypes(values) : values);
            }
        });
        return "caller:" + Base64.getEncoder().encodeToString(key.digest.digest());
    }

    private static List<String> withoutTransferTypes(List<String> accept) {
        return accept.stream()
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(item -> item.strip().replaceFirst(" *; *q=[0-9.]*$", ""))
                .filter(item -> !TRANSFER_TYPES.contains(item.toLowerCase(Locale.ROOT)))
                .toList();
    }

    private void add(String name, List<String> values) {
        for (String value : values) {
            add(name.getBytes(StandardCharsets.UTF_8));
            add(value.getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Each piece follows its length, so that no two requests give the same input. */
    private void add(byte[] piece) {
        digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(piece.length).array());
        digest.update(piece);
    }
}
