package dev.pjs.transport.netty.http;

import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request as a route sees it.
 *
 * @param variables what the placeholders of the route's pattern stand for, decoded
 * @param body reads the body, decompressed; may be called once
 */
public record Request(HttpHeaders headers, Query query, List<String> variables, Supplier<byte[]> body) {

    /** A header, with its lines joined if it is repeated. */
    @Nullable
    public String header(String name) {
        return headers.contains(name) ? String.join(", ", headers.getAll(name)) : null;
    }

    public StreamOptions options(Settings settings) {
        return StreamOptions.of(query, header("Last-Event-ID"), settings);
    }

    public Format format(Format fallback) {
        return Format.negotiate(query.option("format").orElse(null), header("Accept"), fallback);
    }

    /** Empty if the plain document is wanted. */
    public Optional<Format> formatIfFrames() {
        return Format.negotiate(query.option("format").orElse(null), header("Accept"));
    }

    /** As {@link #formatIfFrames}, on a program's own route, where a {@code format} may mean something else. */
    public Optional<Format> requestedFormat() {
        return Format.requested(query, header("Accept"));
    }

    /** This request, in which only {@code pjs_} names are options. */
    public Request prefixedOptionsOnly() {
        return new Request(headers, query.prefixedOptionsOnly(), variables, body);
    }
}
