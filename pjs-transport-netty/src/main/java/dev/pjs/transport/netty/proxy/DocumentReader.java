package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.topic.Revision;
import dev.pjs.transport.netty.channel.ByteBlocks;
import dev.pjs.transport.netty.channel.Workers;
import dev.pjs.transport.netty.http.BodyDecompressor;
import io.netty.handler.codec.http.HttpHeaders;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Turns the upstream's JSON responses into indexed documents, within {@code upstream.memory} and the heap. Thread-safe. */
final class DocumentReader {
    /** A document, and the heap that is held for it until the reservation is closed. */
    record Indexed(Revision revision, Reservation memory) {}

    private final Limits limits;
    private final ResourceGuard guard;
    private final Executor workers;

    /** What is free of {@code upstream.memory}. */
    private final Semaphore kibibytes;

    DocumentReader(Settings settings, ResourceGuard guard, Executor workers) {
        this.limits = settings.limits();
        this.guard = guard;
        this.workers = workers;
        this.kibibytes = new Semaphore((int) Math.min(Integer.MAX_VALUE, settings.get(Setting.UPSTREAM_MEMORY) >> 10));
    }

    /** Where to collect a response's body. The caller must release it. */
    UpstreamDocument open(ByteSource body) {
        return new UpstreamDocument(body, kibibytes, limits.maxDocumentBytes());
    }

    /** Whether a response could become a document, as far as its headers tell. */
    boolean mayFit(HttpHeaders headers) {
        return BodyDecompressor.of(headers).isSupported() && declaredLength(headers) <= limits.maxDocumentBytes();
    }

    /**
     * Collects a body on this event loop, and indexes it. Exactly one callback is called, unless the body is closed
     * first.
     *
     * @param onIndexed called on a worker. It takes over the reservation, unless it throws.
     * @param onUnusable called on any thread, if the body cannot become a document or {@code onIndexed} throws. The
     *     body can then still be replayed.
     * @param onBroken called on this event loop, if the upstream fails in the middle of the body
     */
    void read(
            HttpHeaders headers,
            UpstreamDocument body,
            Consumer<Indexed> onIndexed,
            Consumer<Problem> onUnusable,
            Consumer<Problem> onBroken) {
        BodyDecompressor decompressor = BodyDecompressor.of(headers);
        if (!decompressor.isSupported()) {
            onUnusable.accept(new Problem(502, "unsupported_coding", "its content coding is neither gzip nor deflate"));
            return;
        }
        body.start(
                declaredLength(headers),
                outcome -> {
                    switch (outcome) {
                        case TOO_LARGE ->
                            onUnusable.accept(new Problem(
                                    502,
                                    "too_large",
                                    "it is longer than " + limits.maxDocumentBytes() + " bytes (max_document_bytes)"));
                        case NO_MEMORY ->
                            onUnusable.accept(Problem.unavailable("it does not fit upstream.memory just now"));
                        case WHOLE -> {
                            ByteBlocks bytes = body.bytes();
                            Workers.offload(workers, () -> index(bytes, decompressor, onIndexed), onUnusable);
                        }
                    }
                },
                onBroken);
    }

    private void index(ByteBlocks bytes, BodyDecompressor decompressor, Consumer<Indexed> onIndexed) {
        Reservation reserved = null;
        try {
            int length = decompressor.length(bytes, limits::checkSize);
            reserved = guard.reserve(Estimate.toIndex(length), "the upstream's document");
            Document document = Document.of(decompressor.read(bytes, length), limits);
            reserved.hold(document.footprint());
            onIndexed.accept(new Indexed(Revision.of(Draft.of(document)), reserved));
            reserved = null;
        } catch (IOException corrupt) {
            throw new Problem(502, "invalid_coding", "its content coding is corrupt");
        } finally {
            if (reserved != null) {
                reserved.close();
            }
        }
    }

    /** 0 if the length is not known. */
    private static long declaredLength(HttpHeaders headers) {
        String length = headers.get("Content-Length", "");
        return length.matches("[0-9]{1,18}") ? Long.parseLong(length) : 0;
    }
}
