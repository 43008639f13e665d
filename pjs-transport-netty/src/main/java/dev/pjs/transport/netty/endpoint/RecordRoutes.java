package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.record.RecordExports;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.record.RecordStore;
import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import jakarta.inject.Inject;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** {@code /pjs/records}, which streams the records of a served file. */
public final class RecordRoutes {
    private final RecordStore store;
    private final RecordExports exports;

    @Inject
    public RecordRoutes(RecordStore store, RecordExports exports) {
        this.store = store;
        this.exports = exports;
    }

    public List<Route> routes() {
        return List.of(Route.of("GET", "/pjs/records/{path}", this::file));
    }

    private Response file(Request request) {
        String path = request.variables().get(0);
        String stem = path.substring(path.lastIndexOf('/') + 1).replaceFirst("(?i)\\.[a-z]+(\\.gz|\\.zst)?$", "");
        return respond(store.find(path, request.query()), request, (response, format) -> {
            String name = URLEncoder.encode(stem + '.' + format.extensions().get(0), StandardCharsets.UTF_8);
            return response.with(
                    "Content-Disposition",
                    "inline; filename*=UTF-8''" + name.replace("+", "%20").replace("*", "%2A"));
        });
    }

    /**
     * Streams the source, and closes it. The status is sent with the first byte, so an earlier failure gets an error
     * status.
     */
    private Response respond(
            RecordSource source, Request request, BiFunction<Response, RecordFormat, Response> decorate) {
        RecordFormat format;
        try {
            format = RecordExports.negotiate(source.formats(), request.query(), request.header("Accept"));
        } catch (Problem refusal) {
            source.close();
            throw refusal;
        }
        CompletableFuture<ByteSource> body = exports.start(source, format);
        PendingResponse pending = new PendingResponse(() -> body.cancel(false));
        var unused = body.whenComplete((bytes, failure) -> {
            if (failure == null) {
                Response response = Response.pulled(format.mediaType(), bytes, format.isText())
                        .with("Cache-Control", "no-cache, no-transform")
                        .with("X-Accel-Buffering", "no")
                        .with("Vary", "Accept");
                pending.complete(decorate.apply(response, format));
            } else if (!(failure instanceof CancellationException)) {
                pending.complete(
                        Response.problem(Problem.of(failure.getCause() != null ? failure.getCause() : failure)));
            }
        });
        return pending.response();
    }
}
