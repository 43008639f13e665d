package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.monitoring.Health;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.SessionService;
import dev.pjs.transport.netty.access.ApiKeys;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Health checks, metrics, the OpenAPI description, tickets and the WebSocket handshake.
 *
 * @param stopping whether the server has begun to shut down
 */
public record OperationRoutes(
        ServerMetrics metrics, ApiKeys keys, ResourceGuard guard, SessionService sessions, BooleanSupplier stopping) {
    private static final String HEALTH = "/pjs/health";

    public List<Route> routes() {
        return List.of(
                Route.healthCheck(
                        HEALTH, request -> Response.json(200, Health.of(guard.status(), sessions.isAvailable()))),
                Route.healthCheck(HEALTH + "/live", request -> status("live")),
                Route.healthCheck(HEALTH + "/ready", request -> ready()),
                metrics("/metrics"),
                metrics("/pjs/metrics"),
                Route.of("GET", "/pjs/openapi.json", request -> StaticFileRoutes.resource("openapi.json", request))
                        .withoutKey(),
                Route.of("POST", "/pjs/tickets", request -> Response.json(201, keys.issueTicket(request.headers())))
                        .onEventLoop(),
                Route.of("GET", "/pjs/ws", request -> Response.upgrade()).onEventLoop(),
                Route.of("GET", "/ws", request -> Response.upgrade()).onEventLoop());
    }

    private Route metrics(String path) {
        return Route.of(
                        "GET",
                        path,
                        request -> Response.text(200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape()))
                .essential();
    }

    private Response ready() {
        if (stopping.getAsBoolean()) {
            return Response.problem(Problem.unavailable("the server is shutting down"));
        }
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
