package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Plan;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns an upstream's JSON answer into frames or, where that cannot be done, passes it on and says why. */
final class Conversion {
    private final FramesWanted wanted;
    private final HttpHeaders headers;
    private final Services services;
    private final Executor loop;
    private final Consumer<Response> onResponse;
    private final Limits limits;
    private final Inflation inflation;
    private final UpstreamDocument document;
    private @Nullable Reservation memory;
    private boolean closed;

    /** It is used, and calls back, on the event loop. */
    Conversion(
            FramesWanted wanted,
            HttpHeaders headers,
            ByteSource body,
            Services services,
            Proxy proxy,
            Executor loop,
            Consumer<Response> onResponse) {
        this.wanted = wanted;
        this.headers = headers;
        this.services = services;
        this.loop = loop;
        this.onResponse = onResponse;
        this.limits = services.settings().limits();
        this.inflation = Inflation.of(headers);
        this.document = new UpstreamDocument(body, proxy.kibibytes(), limits.maxDocumentBytes());
    }

    void start(boolean headOnly, Consumer<Problem> onFailure) {
        String length = headers.get("Content-Length", "");
        long declared = length.matches("[0-9]{1,18}") ? Long.parseLong(length) : 0;
        if (!inflation.isPossible()) {
            passOn("unsupported_coding");
        } else if (headOnly && declared <= limits.maxDocumentBytes()) {
            stream(delivery -> delivery.finish());
        } else {
            document.start(declared, outcome -> gathered(outcome, onFailure), onFailure);
        }
    }

    void close() {
        closed = true;
        document.release();
        if (memory != null) {
            memory.close();
        }
    }

    private void gathered(UpstreamDocument.Outcome outcome, Consumer<Problem> onFailure) {
        if (outcome != UpstreamDocument.Outcome.WHOLE) {
            passOn(outcome == UpstreamDocument.Outcome.TOO_LARGE ? "too_large" : "unavailable");
            return;
        }
        Blocks bytes = document.bytes();
        services.offload(() -> plan(bytes, onFailure), problem -> handBack(() -> passOn(problem.code()), () -> {}));
    }

    /** On a worker. */
    private void plan(Blocks bytes, Consumer<Problem> onFailure) {
        Reservation reserved = null;
        try {
            int length = inflation.length(bytes, limits::checkSize);
            reserved = services.guard().reserve(Estimate.toIndex(length), "the upstream's document");
            Document indexed = Document.of(inflation.read(bytes, length), limits);
            reserved.hold(indexed.footprint());
            Plan plan = services.guard().plan(indexed, wanted.options.rules(), wanted.options::plan);
            Reservation held = reserved;
            reserved = null;
            held.hold(plan.document().footprint() + plan.footprint());
            handBack(() -> planned(plan, held, onFailure), held::close);
        } catch (IOException corrupt) {
            handBack(() -> passOn("invalid_coding"), () -> {});
        } finally {
            if (reserved != null) {
                reserved.close();
            }
        }
    }

    private void planned(Plan plan, Reservation held, Consumer<Problem> onFailure) {
        memory = held;
        document.release();
        try {
            stream(Feed.of(FrameSource.of(wanted.options.window(plan))));
        } catch (Problem noSuchFrame) {
            onFailure.accept(noSuchFrame);
        }
    }

    private void stream(Feed feed) {
        wanted.describe(headers);
        onResponse.accept(new Response(200, headers, new Response.Frames(feed, wanted.format.framing())));
    }

    private void passOn(String reason) {
        headers.set("PJS-Passed-Through", reason);
        onResponse.accept(new Response(200, headers, new Response.Pulled(document.replay(), false)));
    }

    private void handBack(Runnable outcome, Runnable ifUnwanted) {
        try {
            loop.execute(() -> (closed ? ifUnwanted : outcome).run());
        } catch (RejectedExecutionException stopped) {
            ifUnwanted.run();
        }
    }
}
