package dev.pjs.transport.netty;

import dev.pjs.application.answer.Answers;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.AnswerResponses;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import dev.pjs.transport.netty.http.SharedCaches;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Adapts a program's own {@link Routes} to the router: runs each handler, and turns its result into a response. */
final class MountedRoutes {
    private final List<RouteDefinition> definitions;
    private final boolean plainOptions;
    private final Answers answers;
    private final Settings settings;

    @Inject
    MountedRoutes(Optional<Routes> routes, Answers answers, Settings settings) {
        this.definitions = routes.map(Routes::definitions).orElse(List.of());
        this.plainOptions = routes.map(Routes::hasPlainOptions).orElse(true);
        this.answers = answers;
        this.settings = settings;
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
        byte[] body = request.body().get();
        Call call = new Call(route, request, body, settings.limits());
        return AnswerResponses.of(
                answers.answer(
                        request.toAnswerRequest().body(body),
                        () -> Reply.contentOf(route.handler().handle(call)).binding(route.binding())),
                response -> restrictCaching(request, response));
    }

    /** A shared cache that ignores {@code Vary} would give frames that a header chose to clients that want JSON. */
    private void restrictCaching(Request request, Response response) {
        boolean identifiedByUrl =
                request.query().option("format").isPresent() && request.header("Last-Event-ID") == null;
        if (!plainOptions && !identifiedByUrl && response.body() instanceof Response.Frames) {
            SharedCaches.exclude(response.headers());
        }
    }
}
