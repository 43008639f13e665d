package dev.pjs.transport.netty.connection;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.channel.ResponseFailure;
import dev.pjs.transport.netty.channel.Workers;
import dev.pjs.transport.netty.flow.SlowLinkSimulator;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import dev.pjs.transport.netty.http.Router;
import dev.pjs.transport.netty.proxy.ProxyRequest;
import dev.pjs.transport.netty.proxy.ReverseProxy;
import dev.pjs.transport.netty.upload.RequestBody;
import dev.pjs.transport.netty.upload.UploadBudget;
import io.netty.handler.codec.http.HttpRequest;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Decides, from a request's head, who handles it: a route or the proxy. It applies access control before any of the body
 * is read. One is shared by all connections.
 */
public final class RequestDispatcher {
    private final Settings settings;
    private final Router router;
    private final AccessControl access;
    private final @Nullable ReverseProxy proxy;
    private final Executor workers;

    public RequestDispatcher(
            Settings settings, Router router, AccessControl access, @Nullable ReverseProxy proxy, Executor workers) {
        this.settings = settings;
        this.router = router;
        this.access = access;
        this.proxy = proxy;
        this.workers = workers;
    }

    /** Called on the event loop. Throws a {@link Problem} if the request is malformed or the server is overloaded. */
    void dispatch(Exchange exchange) {
        RequestTarget target = RequestTarget.of(exchange.request());
        if (proxy != null && proxy.handles(target, router)) {
            checkConnectionLimit(exchange);
            forward(exchange, proxy, target);
        } else {
            route(exchange, target);
        }
    }

    private static void forward(Exchange exchange, ReverseProxy proxy, RequestTarget target) {
        exchange.setRouteName("upstream");
        ProxyRequest request = proxy.parse(exchange.request(), target, exchange.channel());
        String peer = exchange.client().address();
        exchange.setClient(request.identify(peer));
        Optional<Response> refusal = request.check(exchange.client());
        if (refusal.isPresent()) {
            exchange.refuse(refusal.get());
        } else {
            exchange.startProxying(proxy.forward(request, exchange, peer, exchange.id()));
        }
    }

    private void route(Exchange exchange, RequestTarget target) {
        HttpRequest request = exchange.request();
        Query query = target.query();
        Router.Match match = router.find(request.method().name(), target.path());
        exchange.setRouteName(match.route().pattern());
        if (match.route().kind() != Route.Kind.HEALTH_CHECK) {
            checkConnectionLimit(exchange);
        }
        exchange.setClient(access.identify(request, query, exchange.client().address()));
        Optional<Response> refusal = access.check(request, match.route(), exchange.client());
        if (refusal.isPresent()) {
            exchange.refuse(refusal.get());
            return;
        }
        SlowLinkSimulator.configure(exchange.channel(), query, settings);
        RequestBody body = RequestBody.isExpectedFor(request.method())
                ? new RequestBody(request, settings, exchange.throttle())
                : null;
        Request routed = new Request(
                request.method().name(),
                target.path(),
                request.headers(),
                query,
                match.variables(),
                () -> body == null ? new byte[0] : body.take());
        exchange.readRequestThen(body, () -> run(exchange, match.route(), routed));
    }

    private void checkConnectionLimit(Exchange exchange) {
        if (ConnectionLimit.isExceededBy(exchange.channel())) {
            String refusal = settings.refusal(Setting.MAX_CONNECTIONS, "there are too many connections");
            ResponseFailure.record(exchange.channel(), refusal);
            throw Problem.unavailable(refusal);
        }
    }

    private void run(Exchange exchange, Route route, Request request) {
        if (route.nonBlocking()) {
            exchange.respond(route.handler().apply(request));
        } else {
            Workers.offload(
                    workers,
                    () -> exchange.respondOnEventLoop(runOnWorker(route, request, exchange.share())),
                    problem -> exchange.respondOnEventLoop(Response.problem(problem)));
        }
    }

    /** Once the handler has returned, the body is indexed, so its share of the upload budget goes to the next upload. */
    private static Response runOnWorker(Route route, Request request, UploadBudget.Share share) {
        try {
            Response response = route.handler().apply(request);
            if (!(response.body() instanceof Response.Bytes)) {
                share.memory().streaming();
            }
            return response;
        } finally {
            share.memory().end();
            share.release();
        }
    }
}
