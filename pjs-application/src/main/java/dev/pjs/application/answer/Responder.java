package dev.pjs.application.answer;

import dev.pjs.application.record.RecordExports;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.watch.LateValueService;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Draft;
import dev.pjs.topic.Topic;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Decides the answer to one request. */
final class Responder {
    private final VersionService versions;
    private final LateValueService late;
    private final RecordExports exports;
    private final RouteRunner runner;
    private final BodyReader bodies;
    private final Settings settings;
    private final AnswerRequest request;
    private final @Nullable Callable<?> poll;
    private final Task<Answer> task;

    /** {@code poll} runs the route again for a watch; null if that cannot be done. */
    Responder(
            VersionService versions,
            LateValueService late,
            RecordExports exports,
            RouteRunner runner,
            BodyReader bodies,
            Settings settings,
            AnswerRequest request,
            @Nullable Callable<?> poll) {
        this.versions = versions;
        this.late = late;
        this.exports = exports;
        this.runner = runner;
        this.bodies = bodies;
        this.settings = settings;
        this.request = request;
        this.poll = poll;
        this.task = runner.task(request, (failed, problem) -> refuse(problem, Content.of(null)));
    }

    /** Checks the options, and runs the route unless they decide the answer. */
    CompletableFuture<Answer> respond(Callable<?> route) {
        try {
            StreamOptions options = checkedOptions();
            if (options.resumesFromEnd() && request.formatIfAcceptable().isPresent()) {
                finish(204, new AnswerHeaders(), empty(), null);
            } else {
                task.start(route, content -> respond(content, options));
            }
        } catch (RuntimeException refused) {
            refuse(Problem.of(refused), Content.of(null));
        }
        return task.result;
    }

    /** Answers with a value that exists already, and frees it if the options decide the answer. */
    CompletableFuture<Answer> respondWith(@Nullable Object value) {
        AtomicBoolean used = new AtomicBoolean();
        CompletableFuture<Answer> answer = respond(() -> {
            used.set(true);
            return value;
        });
        if (!used.get()) {
            discard(Content.of(value).value);
        }
        return answer;
    }

    private void discard(@Nullable Object value) {
        if (value instanceof Draft draft) {
            late.discard(draft);
        } else if (value instanceof RecordSource records) {
            records.close();
        } else if (value instanceof Future<?> work) {
            work.cancel(true);
        }
    }

    private StreamOptions checkedOptions() {
        StreamOptions options = request.options(settings);
        Format.checkWatchable(request.formatIfAcceptable(), options);
        if (options.watches() && !List.of("GET", "HEAD").contains(request.method())) {
            throw Problem.badRequest("watch: the method is " + request.method() + " (expected GET)");
        }
        return options;
    }

    private void respond(Content content, StreamOptions requested) {
        Object value = content.value;
        if (value == null) {
            finish(content.statusOr(204), new AnswerHeaders().override(content), empty(), null);
        } else if (value instanceof Problem problem) {
            refuse(problem, content);
        } else if (value instanceof RecordSource source) {
            records(source, content, requested);
        } else {
            // The body of an error is not a version of the resource, and has none of its parts.
            StreamOptions options = content.statusOr(200) < 400 ? requested : requested.wholeLoad();
            document(value, content, options.withRulesFirst(content.rules));
        }
    }

    private void document(Object value, Content content, StreamOptions options) {
        if (value instanceof Topic topic) {
            Optional<Format> format = request.format();
            if (format.isPresent()) {
                frames(versions.open(request.resource(), topic, options), format.get(), content, options);
            } else {
                plain(versions.part(versions.snapshot(request.resource(), topic), options), content);
            }
            return;
        }
        Draft draft = runner.draftOf(value, content);
        Optional<Format> format;
        try {
            format = request.format();
            if (options.watches() && poll == null) {
                throw Problem.badRequest("watch: this resource cannot be watched");
            }
        } catch (Problem refused) {
            late.discard(draft);
            throw refused;
        }
        if (format.isPresent()) {
            String resource = request.resource();
            OpenStream stream = late.open(resource, draft, content.grace, options, () -> changes(resource, options));
            frames(stream, format.get(), content, options);
        } else {
            // Only "of" looks a resource up, so the ordinary plain request is spared the digest of its caller.
            String resource = options.sameContentAs().isPresent() ? request.resource() : "";
            task.await(late.part(resource, draft, options), part -> plain(part, content));
        }
    }

    /** Watchers of different parts do not share a poll, since each computes only the late values of its own. */
    private VersionFeed changes(String resource, StreamOptions options) {
        return versions.poll(
                List.of(resource, options.part()),
                new RoutePoll(runner, late, request, Objects.requireNonNull(poll), options),
                settings.get(Setting.WATCH_POLL_INTERVAL),
                request.madeAt());
    }

    private void plain(Excerpt part, Content content) {
        AnswerHeaders headers = new AnswerHeaders()
                .set("Content-Type", "application/json")
                .set("Vary", "Accept")
                .total(part.total());
        finish(
                content.statusOr(200),
                headers.override(content),
                new Body.Bytes(part.document().bytes()),
                null);
    }

    private void frames(OpenStream stream, Format format, Content content, StreamOptions options) {
        AnswerHeaders headers = new AnswerHeaders()
                .setAll(format.headers())
                .set("Vary", "Accept, Last-Event-ID")
                .total(stream.total())
                .override(content);
        finish(
                content.statusOr(200),
                options.isVersioned() ? headers.noStore() : headers,
                new Body.Frames(Feed.of(stream.frames()), format.framing()),
                null);
    }

    /** The status is sent with the first byte, so an earlier failure gets an error status. */
    private void records(RecordSource source, Content content, StreamOptions options) {
        RecordFormat format;
        try {
            if (options.watches()
                    || options.hasPart()
                    || options.sameContentAs().isPresent()) {
                throw Problem.badRequest("these are records, for which there is no watch, at, rows or of");
            }
            format = RecordExports.negotiate(source.formats(), request.query(), request.header("accept"));
        } catch (Problem refusal) {
            source.close();
            throw refusal;
        }
        task.await(exports.start(source, format), bytes -> {
            AnswerHeaders headers = new AnswerHeaders()
                    .setAll(Format.NDJSON.headers())
                    .set("Content-Type", format.mediaType())
                    .set("Vary", "Accept");
            finish(content.statusOr(200), headers.override(content), new Body.Pulled(bytes, format.isText()), null);
        });
    }

    private void refuse(Problem problem, Content content) {
        AnswerHeaders headers = new AnswerHeaders().set("Content-Type", Problem.MEDIA_TYPE);
        if (problem.isRetryable()) {
            headers.set("Retry-After", "1");
        }
        byte[] json = (problem.toJson() + '\n').getBytes(StandardCharsets.UTF_8);
        finish(problem.status(), headers.override(content), new Body.Bytes(ByteBuffer.wrap(json)), problem);
    }

    private void finish(int status, AnswerHeaders headers, Body body, @Nullable Problem problem) {
        Body sent = body;
        if (request.method().equals("HEAD") && !(body instanceof Body.Bytes)) {
            body.discard();
            sent = new Body.Pulled(ByteSource.of(ByteBuffer.allocate(0)), false);
        }
        Answer answer = new Answer(status, headers.toMap(), sent, problem, bodies);
        if (!task.result.complete(answer)) {
            answer.close();
        }
    }

    private static Body empty() {
        return new Body.Bytes(ByteBuffer.allocate(0));
    }
}
