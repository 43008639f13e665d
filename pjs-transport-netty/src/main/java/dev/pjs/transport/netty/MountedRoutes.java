package dev.pjs.transport.netty;

import dev.pjs.application.record.RecordSource;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Draft;
import dev.pjs.transport.netty.endpoint.DraftResponder;
import dev.pjs.transport.netty.endpoint.RecordRoutes;
import dev.pjs.transport.netty.http.PendingResponse;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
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

/** Adapts a program's own {@link Routes} to the router: runs each handler, and turns its result into a response. */
final class MountedRoutes {
    private final List<RouteDefinition> definitions;
    private final boolean plainOptions;
    private final DraftResponder drafts;
    private final RecordRoutes records;
    private final Settings settings;
    private final Executor workers;

    @Inject
    MountedRoutes(
            Optional<Routes> routes, DraftResponder drafts, RecordRoutes records, Settings settings, Executor workers) {
        this.definitions = routes.map(Routes::definitions).orElse(List.of());
        this.plainOptions = routes.map(Routes::hasPlainOptions).orElse(true);
        this.drafts = drafts;
        this.records = records;
        this.settings = settings;
        this.workers = workers;
    }

    /**
     * Appends the program's routes to the built-in ones, so that no path variable can hide a built-in route. A route
     * with the same method and pattern replaces the built-in one, which is possible only for the demo's {@code /}.
     */
    List<Route> after(List<Route> builtIn) {
        List<Route> routes = definitions.stream()
                .map(route -> Route.of(
                        route.method(),
                        route.pattern(),
                        request -> handle(route, plainOptions ? request : request.prefixedOptionsOnly())))
                .toList();
        Stream<Route> kept = builtIn.stream()
                .filter(own -> routes.stream()
                        .noneMatch(other -> other.method().equals(own.method())
                                && other.pattern().equals(own.pattern())));
        return Stream.concat(kept, routes.stream()).toList();
    }

    private Response handle(RouteDefinition route, Request request) {
        if (drafts.isResumingAfterEnd(request)) {
            return Response.empty(204);
        }
        Call call = new Call(route, request, settings.limits());
        try {
            return respond(Reply.of(null).withContent(route.handler().handle(call)), route, request);
        } catch (Exception | Error failure) {
            // Errors are caught too: one that escaped would leave the client without a response.
            return Response.problem(problemOf(failure, route));
        }
    }

    private Response respond(Reply reply, RouteDefinition route, Request request) {
        Object content = reply.content;
        if (content instanceof CompletionStage<?> stage) {
            return await(stage, reply, route, request);
        } else if (content instanceof Optional<?> maybe) {
            Object found = maybe.isPresent() ? maybe.get() : new Problem(404, "not_found", "there is no such thing");
            return respond(reply.withContent(found), route, request);
        } else if (content == null) {
            return reply.decorate(Response.empty(204));
        } else if (content instanceof RecordSource source) {
            return records.respond(source, request, (response, format) -> reply.decorate(response));
        } else if (content instanceof Problem problem) {
            return reply.decorate(Response.problem(problem));
        }
        return drafts.respond(draftOf(content, route), reply.options(), request);
    }

    private Draft draftOf(Object content, RouteDefinition route) {
        if (content instanceof Draft draft) {
            return draft;
        }
        return content instanceof Document document
                ? Draft.of(document)
                : route.binding().draft(content, settings.limits());
    }

    private Response await(CompletionStage<?> stage, Reply reply, RouteDefinition route, Request request) {
        CompletableFuture<?> work = stage.toCompletableFuture();
        PendingResponse pending = new PendingResponse(() -> work.cancel(true));
        work.copy()
                .orTimeout(settings.get(Setting.LATE_TIMEOUT).toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((result, failure) -> {
                    if (failure == null) {
                        pending.computeOn(workers, () -> respondOrRefuse(reply.withContent(result), route, request));
                    } else if (failure instanceof TimeoutException) {
                        pending.complete(Response.problem(timedOut()));
                    } else if (!pending.isDone()) {
                        pending.complete(Response.problem(problemOf(failure, route)));
                    }
                });
        return pending.response();
    }

    private Response respondOrRefuse(Reply reply, RouteDefinition route, Request request) {
        try {
            return respond(reply, route, request);
        } catch (RuntimeException | Error failure) {
            return Response.problem(problemOf(failure, route));
        }
    }

    private Problem timedOut() {
        long limit = settings.get(Setting.LATE_TIMEOUT).toMillis();
        return new Problem(504, "timed_out", "the answer took too long: the limit is " + limit + " ms (late_timeout)");
    }

    /** Invalid JSON or an invalid rule inside a handler is the program's fault, so it maps to 500 and not to 400. */
    private static Problem problemOf(Throwable failure, RouteDefinition route) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return problemOf(failure.getCause(), route);
        } else if (failure instanceof LimitExceededException limit) {
            return DraftResponder.tooLarge(limit);
        }
        return Problem.of(
                failure instanceof Problem || failure instanceof OutOfMemoryError
                        ? failure
                        : new IllegalStateException(route + " failed", failure));
    }
}
