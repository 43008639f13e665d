package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.channel.ByteBlocks;
import dev.pjs.transport.netty.channel.Workers;
import dev.pjs.transport.netty.http.BodyDecompressor;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Converts one JSON response of the upstream to frames. If that is not possible, it passes the response through
 * unchanged, with the reason in {@code PJS-Passed-Through}.
 */
final class FrameConversion {
    private final ProxyFrameRequest frameRequest;
    private final HttpHeaders headers;
    private final ResourceGuard guard;
    private final Executor workers;
    private final Executor loop;
    private final Consumer<Response> onResponse;
    private final Limits limits;
    private final BodyDecompressor decompressor;
    private final UpstreamDocument document;
    private @Nullable Reservation memory;
    private boolean closed;

    /** All methods are called on the event loop {@code loop}, and so is {@code onResponse}. */
    FrameConversion(
            ProxyFrameRequest frameRequest,
            HttpHeaders headers,
            UpstreamDocument document,
            Limits limits,
            ResourceGuard guard,
            Executor workers,
            Executor loop,
            Consumer<Response> onResponse) {
        this.frameRequest = frameRequest;
        this.headers = headers;
        this.guard = guard;
        this.workers = workers;
        this.loop = loop;
        this.onResponse = onResponse;
        this.limits = limits;
        this.decompressor = BodyDecompressor.of(headers);
        this.document = document;
    }

    void start(boolean headOnly, Consumer<Problem> onFailure) {
        String length = headers.get("Content-Length", "");
        long declared = length.matches("[0-9]{1,18}") ? Long.parseLong(length) : 0;
        if (!decompressor.isSupported()) {
            passThrough("unsupported_coding");
        } else if (headOnly && declared <= limits.maxDocumentBytes()) {
            stream(delivery -> delivery.finish());
        } else {
            document.start(declared, outcome -> onCollected(outcome, onFailure), onFailure);
        }
    }

    void close() {
        closed = true;
        document.release();
        if (memory != null) {
            memory.close();
        }
    }

    private void onCollected(UpstreamDocument.Outcome outcome, Consumer<Problem> onFailure) {
        if (outcome != UpstreamDocument.Outcome.WHOLE) {
            passThrough(outcome == UpstreamDocument.Outcome.TOO_LARGE ? "too_large" : "unavailable");
            return;
        }
        ByteBlocks bytes = document.bytes();
        Workers.offload(
                workers,
                () -> plan(bytes, onFailure),
                problem -> runOnEventLoop(() -> passThrough(problem.code()), () -> {}));
    }

    /** Decompresses, indexes and plans the document. Runs on a worker. */
    private void plan(ByteBlocks bytes, Consumer<Problem> onFailure) {
        Reservation reserved = null;
        try {
            int length = decompressor.length(bytes, limits::checkSize);
            reserved = guard.reserve(Estimate.toIndex(length), "the upstream's document");
            Document indexed = Document.of(decompressor.read(bytes, length), limits);
            reserved.hold(indexed.footprint());
            Plan plan = guard.plan(indexed, frameRequest.options.rules(), frameRequest.options::plan);
            Reservation held = reserved;
            reserved = null;
            held.hold(plan.document().footprint() + plan.footprint());
            runOnEventLoop(() -> onPlanned(plan, held, onFailure), held::close);
        } catch (IOException corrupt) {
            runOnEventLoop(() -> passThrough("invalid_coding"), () -> {});
        } finally {
            if (reserved != null) {
                reserved.close();
            }
        }
    }

    private void onPlanned(Plan plan, Reservation held, Consumer<Problem> onFailure) {
        memory = held;
        document.release();
        try {
            stream(Feed.of(FrameSource.of(frameRequest.options.window(plan))));
        } catch (Problem noSuchFrame) {
            onFailure.accept(noSuchFrame);
        }
    }

    private void stream(Feed feed) {
        frameRequest.rewriteResponse(headers);
        onResponse.accept(new Response(200, headers, new Response.Frames(feed, frameRequest.format.framing())));
    }

    private void passThrough(String reason) {
        headers.set("PJS-Passed-Through", reason);
        onResponse.accept(new Response(200, headers, new Response.Pulled(document.replay(), false)));
    }

    private void runOnEventLoop(Runnable outcome, Runnable ifClosed) {
        try {
            loop.execute(() -> (closed ? ifClosed : outcome).run());
        } catch (RejectedExecutionException stopped) {
            ifClosed.run();
        }
    }
}
