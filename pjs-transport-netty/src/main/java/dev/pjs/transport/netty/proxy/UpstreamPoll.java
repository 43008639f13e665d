package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.watch.Pollers;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.document.Document;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Repeats a watcher's request, to find the next version. Where the upstream gives ETags, the request is conditional.
 * {@link Pollers} decides when to read, and reads one at a time.
 */
final class UpstreamPoll implements Pollers.Source {
    private static final Logger LOG = LoggerFactory.getLogger(UpstreamPoll.class);
    private static final Map<Integer, String> CODES = Map.of(401, "unauthorized", 403, "forbidden", 410, "gone");

    /** An ETag of the upstream's, and the version of the document that it came with. */
    private record Validator(String etag, String version) {}

    private final ProxyServices services;
    private final HttpRequest request;
    private final EventLoop loop;
    private final UpstreamMonitor monitor;
    private volatile @Nullable Topic topic;
    private volatile @Nullable Validator validator;

    /** Until this {@link System#nanoTime}, the upstream has asked not to be called. */
    private volatile long retryAt = System.nanoTime();

    /** @param description the watcher's request, for the log */
    UpstreamPoll(ProxyServices services, ForwardedRequest request, EventLoop loop, String description) {
        this.services = services;
        this.request = request.head();
        this.loop = loop;
        this.monitor = new UpstreamMonitor(
                services.metrics(), cause -> LOG.warn("{} could not be polled: {}", description, cause));
    }

    /**
     * Adds the watcher to the poll of its resource.
     *
     * @param readAt when the watcher's own request began, by {@link System#nanoTime}
     */
    VersionFeed join(Snapshot current, @Nullable String etag, long readAt) {
        remember(etag, current.revision());
        Duration interval = services.settings().get(Setting.WATCH_POLL_INTERVAL);
        VersionFeed changes = services.versions().poll(current.resource(), this, interval, readAt);
        topic = changes.topic();
        return changes;
    }

    @Override
    public CompletableFuture<Optional<Revision>> read() {
        if (System.nanoTime() - retryAt < 0) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        HttpHeaders headers = request.headers().copy().set("Accept-Encoding", "gzip");
        Validator known = validator;
        // Another watcher's request may have published a version since, and then a 304 would not be about that one.
        if (known != null && known.version.equals(publishedVersion())) {
            headers.set("If-None-Match", known.etag);
        }
        Read read = new Read();
        loop.execute(() -> read.start(new ForwardedRequest(
                new DefaultHttpRequest(request.protocolVersion(), request.method(), request.uri(), headers))));
        return read.result;
    }

    private @Nullable String publishedVersion() {
        return Optional.ofNullable(topic)
                .flatMap(Topic::document)
                .map(Document::version)
                .orElse(null);
    }

    private void remember(@Nullable String etag, Revision revision) {
        validator =
                etag == null ? null : new Validator(etag, revision.document().version());
    }

    /** One request and its response. Used on the event loop, but its result may be completed on any thread. */
    private final class Read implements UpstreamCall.Listener {
        final CompletableFuture<Optional<Revision>> result = new CompletableFuture<>();

        void start(ForwardedRequest forwarded) {
            try {
                UpstreamCall call =
                        new UpstreamCall(forwarded, services.pool(), services.settings(), monitor, loop, this);
                whenDone(call::cancel);
                call.start();
            } catch (Problem tooMany) {
                fail(tooMany);
            }
        }

        @Override
        public void onResponse(HttpResponse head, UpstreamBody body) {
            int status = head.status().code();
            HttpHeaders headers = head.headers();
            if (result.isDone() || status == 304) {
                result.complete(Optional.empty());
            } else if (status < 200 || status > 203) {
                refused(status, headers.get("Retry-After", ""));
            } else if (!ConversionRequest.isJson(headers.get("Content-Type", ""))) {
                fail(new Problem(502, "not_json", "its Content-Type is not JSON"));
            } else {
                UpstreamDocument document = services.reader().open(body);
                String etag = headers.get("ETag");
                whenDone(document::release);
                services.reader()
                        .read(
                                headers,
                                document,
                                indexed -> {
                                    remember(etag, indexed.revision());
                                    result.complete(Optional.of(indexed.revision()));
                                    indexed.memory().close();
                                },
                                this::fail,
                                this::onFailure);
            }
        }

        private void refused(int status, String retryAfter) {
            if (retryAfter.matches("[0-9]{1,6}")) {
                retryAt = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.parseLong(retryAfter));
            }
            String detail = "the upstream answered with status " + status;
            if (CODES.containsKey(status)) {
                onFailure(new Problem(status, CODES.get(status), detail));
            } else if (status == 502 || status == 504) {
                onFailure(new Problem(status, "upstream_status", detail)); // the monitor has logged these
            } else {
                fail(new Problem(502, "upstream_status", detail));
            }
        }

        private void fail(Problem problem) {
            monitor.failed(problem, null);
            onFailure(problem);
        }

        @Override
        public void onFailure(Problem problem) {
            result.completeExceptionally(problem);
        }

        @Override
        public void switched(HttpResponse head, Channel connection) {
            throw new IllegalStateException("a poll asks for no upgrade");
        }

        @Override
        public void demandChanged() {
            // A poll has no body to send.
        }

        private void whenDone(Runnable cleanUp) {
            var unused = result.whenCompleteAsync((revision, failure) -> cleanUp.run(), loop);
        }
    }
}
