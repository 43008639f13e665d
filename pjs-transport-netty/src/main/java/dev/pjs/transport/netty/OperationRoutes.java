package dev.pjs.transport.netty;

import dev.pjs.application.monitoring.Health;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionService;
import java.util.List;

/** What the server says of itself, and the ways in that are not plain requests. */
record OperationRoutes(ServerMetrics metrics, ApiKeys keys, ResourceGuard guard, SessionService sessions) {
    private static final String HEALTH = "/pjs/health";
    private static final String METRICS = "/metrics";

    List<Route> routes() {
        return List.of(
                Route.of(
                                "GET",
                                HEALTH,
                                request -> Response.json(200, Health.of(guard.status(), sessions.isAvailable())))
                        .withoutKey()
                        .onEventLoop(),
                Route.of("GET", HEALTH + "/live", request -> status("live"))
                        .withoutKey()
                        .onEventLoop(),
                Route.of("GET", HEALTH + "/ready", request -> ready())
                        .withoutKey()
                        .onEventLoop(),
                Route.of(
                        "GET",
                        METRICS,
                        request -> Response.text(200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape())),
                Route.of("GET", "/pjs/openapi.json", request -> PageRoutes.resource("openapi.json", request))
                        .withoutKey(),
                Route.of("POST", "/pjs/tickets", request -> Response.json(201, keys.issueTicket(request.headers())))
                        .onEventLoop(),
                Route.of("GET", "/pjs/ws", request -> Response.upgrade()).onEventLoop(),
                Route.of("GET", "/ws", request -> Response.upgrade()).onEventLoop());
    }

    static boolean isHealthCheck(Route route) {
        return route.pattern().equals(HEALTH) || route.pattern().startsWith(HEALTH + '/');
    }

    /** Whether a route is served even in an emergency: it shows the emergency, or it frees memory. */
    static boolean isVital(Route route) {
        return isHealthCheck(route)
                || route.pattern().equals(METRICS)
                || (route.method().equals("DELETE") && route.pattern().startsWith("/pjs/"));
    }

    private Response ready() {
        try {
            guard.admit(ResourceGuard.Work.ORDINARY);
            return status("ready");
        } catch (Problem refusal) {
            return Response.problem(refusal);
        }
    }

    private static Response status(String word) {
        return Response.json(200, Json.object().with("status", word));
    }
}
