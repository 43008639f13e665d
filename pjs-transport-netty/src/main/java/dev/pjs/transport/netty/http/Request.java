package dev.pjs.transport.netty.http;

import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request as a route sees it.
 *
 * @param variables what the placeholders of the route's pattern stand for, decoded
 * @param body reads the body, decompressed; may be called once
 */
public record Request(
        String method, String path, HttpHeaders headers, Query query, List<String> variables, Supplier<byte[]> body) {

    /** A header, with its lines joined if it is repeated. */
    @Nullable
    public String header(String name) {
        return headers.contains(name) ? String.join(", ", headers.getAll(name)) : null;
    }

    /** The options on one of the server's own routes. */
    public StreamOptions options(Settings settings) {
        return StreamOptions.ofOwnRoute(query, header("Last-Event-ID"), settings);
    }

    public Format format(Format fallback) {
        return Format.negotiate(query.option("format").orElse(null), header("Accept"), fallback);
    }

    /** Empty if the plain document is wanted. */
    public Optional<Format> formatIfFrames() {
        return Format.negotiate(query.option("format").orElse(null), header("Accept"));
    }

    /** This request as the application layer takes it, without its body. */
    public AnswerRequest toAnswerRequest() {
        Map<String, List<String>> lines = new HashMap<>();
        headers.forEach(line ->
                lines.computeIfAbsent(line.getKey(), name -> new ArrayList<>()).add(line.getValue()));
        return AnswerRequest.ofQuery(method, path, query, lines);
    }

    /** This request, in which only {@code pjs_} names are options. */
    public Request prefixedOptionsOnly() {
        return new Request(method, path, headers, query.prefixedOptionsOnly(), variables, body);
    }
}
