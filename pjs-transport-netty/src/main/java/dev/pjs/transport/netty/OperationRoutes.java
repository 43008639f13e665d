package dev.pjs.transport.netty;

import dev.pjs.application.monitoring.Health;
import dev.pjs.application.monitoring.ServerMetrics;
import java.util.List;

/** What the server says of itself, and the ways in that are not plain requests. */
record OperationRoutes(ServerMetrics metrics, ApiKeys keys) {

    List<Route> routes() {
        return List.of(
                Route.of("GET", "/pjs/health", request -> Response.json(200, Health.check()))
                        .withoutKey()
                        .onEventLoop(),
                Route.of(
                        "GET",
                        "/metrics",
                        request -> Response.text(200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape())),
                Route.of("GET", "/pjs/openapi.json", request -> PageRoutes.resource("openapi.json", request))
                        .withoutKey(),
                Route.of("POST", "/pjs/tickets", request -> Response.json(201, keys.issueTicket(request.headers())))
                        .onEventLoop(),
                Route.of("GET", "/pjs/ws", request -> Response.upgrade()).onEventLoop(),
                Route.of("GET", "/ws", request -> Response.upgrade()).onEventLoop());
    }
}
