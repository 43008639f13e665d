package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts one JSON response of the upstream to what the client asked for: frames, an update, a watch or a part. If that
 * is not possible, it passes the response through unchanged, with the reason in {@code PJS-Passed-Through}, or sends an
 * error where the whole document would be a wrong answer. Used on the event loop, except for {@link #convert}.
 */
final class Conversion {
    /** The errors that are about the request's options, and not about the upstream's response. */
    private static final Set<String> OPTION_ERRORS = Set.of("bad_request", "not_found", "changed");

    /** What an error keeps of the upstream's response, so that a page of another origin can read it and stays logged in. */
    private static final Pattern KEPT_WITH_ERROR = Pattern.compile("(?i)access-control-.*|set-cookie|vary");

    /** The proxied exchange, as a conversion sees it. */
    interface Listener {
        void onConverted(Response response);

        /** The upstream failed in the middle of its response. */
        void onFailure(Problem problem);

        /** Joins the poll for a resource, of which this request has read a revision with this ETag. Called on a worker. */
        VersionFeed watch(Snapshot current, @Nullable String etag);
    }

    private final ConversionRequest request;
    private final DocumentReader reader;
    private final VersionService versions;
    private final UpstreamMonitor monitor;
    private final Executor loop;
    private final Listener listener;
    private final int status;
    private final HttpHeaders headers;
    private final UpstreamDocument document;
    private @Nullable Reservation memory;
    private boolean closed;

    Conversion(
            ConversionRequest request,
            ProxyServices services,
            UpstreamMonitor monitor,
            Executor loop,
            Listener listener,
            int status,
            HttpHeaders headers,
            ByteSource body) {
        this.request = request;
        this.reader = services.reader();
        this.versions = services.versions();
        this.monitor = monitor;
        this.loop = loop;
        this.listener = listener;
        this.status = status;
        this.headers = headers;
        this.document = reader.open(body);
    }

    /** @param caller gives the key of the resource */
    void start(Caller caller, boolean headOnly) {
        if (!ConversionRequest.isJson(headers.get("Content-Type", ""))) {
            giveUp(new Problem(502, "not_json", "its Content-Type is not JSON"));
        } else if (headOnly && reader.mayFit(headers)) {
            send(new Response.Pulled(ByteSource.of(ByteBuffer.allocate(0)), false), OptionalInt.empty());
        } else {
            String resource = caller.resource();
            String etag = headers.get("ETag");
            reader.read(
                    headers,
                    document,
                    indexed -> convert(versions.snapshot(resource, indexed.revision()), etag, indexed.memory()),
                    problem -> runOnEventLoop(() -> giveUp(problem), () -> {}),
                    listener::onFailure);
        }
    }

    void close() {
        closed = true;
        document.release();
        if (memory != null) {
            memory.close();
        }
    }

    /** Cuts, plans or compares the document. Runs on a worker. */
    private void convert(Snapshot current, @Nullable String etag, Reservation held) {
        StreamOptions options = request.options;
        if (request.format == null) {
            Excerpt part = versions.part(current, options);
            finish(new Response.Bytes(part.document().bytes()), part.total(), held);
        } else if (options.isVersioned()) {
            OpenStream stream =
                    versions.open(current, options, () -> new ReservingFeed(listener.watch(current, etag), held));
            finish(new Response.Frames(Feed.of(stream.frames()), request.format.framing()), stream.total(), held);
        } else {
            Plan plan = versions.load(current, options);
            held.hold(current.revision().document().footprint() + plan.footprint());
            finish(new Response.Frames(Feed.of(FrameSource.of(plan)), request.format.framing()), plan.total(), held);
        }
    }

    private void finish(Response.Body body, OptionalInt total, Reservation held) {
        runOnEventLoop(
                () -> {
                    memory = held;
                    document.release();
                    send(body, total);
                },
                () -> {
                    body.discard();
                    held.close();
                });
    }

    private void send(Response.Body body, OptionalInt total) {
        request.rewriteResponse(headers, total);
        listener.onConverted(new Response(status, headers, body));
    }

    private void giveUp(Problem reason) {
        if (OPTION_ERRORS.contains(reason.code())) {
            refuse(reason);
        } else if (request.needsDocument()) {
            Problem problem = new Problem(
                    reason.status() == 503 ? 503 : 502,
                    reason.code(),
                    "the upstream's answer cannot be watched or cut into parts: " + reason.getMessage());
            monitor.failed(problem, null);
            refuse(problem);
        } else {
            headers.set("PJS-Passed-Through", reason.code());
            listener.onConverted(new Response(status, headers, new Response.Pulled(document.replay(), false)));
        }
    }

    private void refuse(Problem problem) {
        Response error = Response.problem(problem).with("Cache-Control", "no-store");
        headers.forEach(field -> {
            if (KEPT_WITH_ERROR.matcher(field.getKey()).matches()) {
                error.headers().add(field.getKey(), field.getValue());
            }
        });
        listener.onConverted(error);
    }

    private void runOnEventLoop(Runnable outcome, Runnable ifClosed) {
        try {
            loop.execute(() -> (closed ? ifClosed : outcome).run());
        } catch (RejectedExecutionException stopped) {
            ifClosed.run();
        }
    }
}
