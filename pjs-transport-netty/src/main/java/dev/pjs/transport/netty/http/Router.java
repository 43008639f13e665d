package dev.pjs.transport.netty.http;

import dev.pjs.application.request.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the route of a request. HEAD goes where GET does. */
public record Router(List<Route> routes) {

    public record Match(Route route, List<String> variables) {}

    /** Whether any route has this path, with whatever method. */
    public boolean knows(String path) {
        return routes.stream().anyMatch(route -> route.match(path).isPresent());
    }

    /** The first matching route, or else one that responds with 404 or 405. */
    public Match find(String method, String path) {
        String wanted = method.equals("HEAD") ? "GET" : method;
        for (Route route : routes) {
            Optional<List<String>> variables = route.method().equals(wanted) ? route.match(path) : Optional.empty();
            if (variables.isPresent()) {
                return new Match(route, variables.get());
            }
        }
        String allowed = routes.stream()
                .filter(route -> route.match(path).isPresent())
                .map(route -> route.method().equals("GET") ? "GET, HEAD" : route.method())
                .distinct()
                .collect(Collectors.joining(", "));
        Response refusal = allowed.isEmpty()
                ? Response.problem(new Problem(404, "not_found", "there is no route " + path))
                : Response.problem(new Problem(405, "method_not_allowed", "this route takes " + allowed))
                        .with("Allow", allowed);
        return new Match(
                Route.of(method, "other", request -> refusal).withoutKey().onEventLoop(), List.of());
    }
}
