package dev.pjs.transport.netty;

import dev.pjs.application.record.RecordSource;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Draft;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Runs a program's own routes, and turns what they return into responses. */
final class MountedRoutes {
    private final List<Mount> mounts;
    private final DraftAnswers drafts;
    private final RecordRoutes records;
    private final Settings settings;
    private final Executor workers;

    @Inject
    MountedRoutes(
            Optional<Routes> routes, DraftAnswers drafts, RecordRoutes records, Settings settings, Executor workers) {
        this.mounts = routes.map(Routes::mounts).orElse(List.of());
        this.drafts = drafts;
        this.records = records;
        this.settings = settings;
        this.workers = workers;
    }

    /** The server's own routes come first, so that no variable can hide one. Only the demo's {@code /} gives way. */
    List<Route> after(List<Route> own) {
        List<Route> routes = mounts.stream()
                .map(mount -> Route.of(mount.method(), mount.pattern(), request -> answer(mount, request)))
                .toList();
        Stream<Route> kept = own.stream()
                .filter(route -> routes.stream()
                        .noneMatch(other -> other.method().equals(route.method())
                                && other.pattern().equals(route.pattern())));
        return Stream.concat(kept, routes.stream()).toList();
    }

    private Response answer(Mount mount, Request request) {
        if (drafts.hasReadAll(request)) {
            return Response.empty(204);
        }
        Call call = new Call(mount, request, settings.limits());
        try {
            return respond(Reply.of(null).around(mount.handler().handle(call)), mount, request);
        } catch (Exception | Error failure) {
            // An error that escaped would leave the client waiting for ever.
            return Response.problem(problemOf(failure, mount));
        }
    }

    private Response respond(Reply reply, Mount mount, Request request) {
        Object content = reply.content;
        if (content instanceof CompletionStage<?> stage) {
            return await(stage, reply, mount, request);
        } else if (content instanceof Optional<?> maybe) {
            Object found = maybe.isPresent() ? maybe.get() : new Problem(404, "not_found", "there is no such thing");
            return respond(reply.around(found), mount, request);
        } else if (content == null) {
            return reply.dress(Response.empty(204));
        } else if (content instanceof RecordSource source) {
            return records.answer(source, request, (response, format) -> reply.dress(response));
        } else if (content instanceof Problem problem) {
            return reply.dress(Response.problem(problem));
        }
        return drafts.answer(draftOf(content, mount), reply, request);
    }

    private Draft draftOf(Object content, Mount mount) {
        if (content instanceof Draft draft) {
            return draft;
        }
        return content instanceof Document document
                ? Draft.of(document)
                : mount.binding().draft(content, settings.limits());
    }

    private Response await(CompletionStage<?> stage, Reply reply, Mount mount, Request request) {
        CompletableFuture<?> work = stage.toCompletableFuture();
        Pending pending = new Pending(() -> work.cancel(true));
        work.copy()
                .orTimeout(settings.get(Setting.LATE_TIMEOUT).toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((result, failure) -> {
                    if (failure == null) {
                        pending.work(workers, () -> respondOrRefuse(reply.around(result), mount, request));
                    } else if (failure instanceof TimeoutException) {
                        pending.answer(Response.problem(tooLate()));
                    } else if (!pending.isOver()) {
                        pending.answer(Response.problem(problemOf(failure, mount)));
                    }
                });
        return pending.response();
    }

    private Response respondOrRefuse(Reply reply, Mount mount, Request request) {
        try {
            return respond(reply, mount, request);
        } catch (RuntimeException | Error failure) {
            return Response.problem(problemOf(failure, mount));
        }
    }

    private Problem tooLate() {
        long limit = settings.get(Setting.LATE_TIMEOUT).toMillis();
        return new Problem(504, "timed_out", "the answer took too long: the limit is " + limit + " ms (late_timeout)");
    }

    /** Bad JSON or a bad rule in a handler is the program's, and must not read as the client's fault. */
    private static Problem problemOf(Throwable failure, Mount mount) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return problemOf(failure.getCause(), mount);
        } else if (failure instanceof LimitExceededException limit) {
            return DraftAnswers.tooLarge(limit);
        }
        return Problem.of(
                failure instanceof Problem || failure instanceof OutOfMemoryError
                        ? failure
                        : new IllegalStateException(mount + " failed", failure));
    }
}
