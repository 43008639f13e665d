package dev.pjs.transport.netty;

import dev.pjs.application.request.ObjectBinding;
import dev.pjs.application.request.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A program's own routes, for {@code PjsServer.start}. Immutable.
 *
 * <pre>{@code
 * Routes routes = Routes.of(PjsMapper.of(mapper))
 *         .get("/orders/{id}", call -> orders.find(call.variable("id")))
 *         .post("/orders", call -> Reply.of(orders.add(call.body(Order.class))).status(201));
 * }</pre>
 *
 * <p>In a pattern, {@code {name}} stands for one segment and a last {@code {path}} for all the rest. Where two patterns
 * fit, text wins over a variable. Each method throws {@link IllegalArgumentException} for a malformed pattern, one of the
 * server's own, or one that is mounted already.
 */
public final class Routes {
    /**
     * Answers a request, on one of the server's few workers. Leave what is slow to a late value. While a client watches
     * anything but a topic, the handler runs again and again with the same call.
     */
    @FunctionalInterface
    public interface Handler {
        /**
         * Returns one of these:
         *
         * <ul>
         *   <li>an object, a {@code Document}, a {@code Draft} or a {@code Topic}, sent as frames or as plain JSON as the
         *       client asks;
         *   <li>a {@code RecordSource}, sent in the format that the client asks for;
         *   <li>a {@link Reply}, to add a status, headers or rules;
         *   <li>a {@link Problem}, which may also be thrown;
         *   <li>null for 204, or an {@code Optional}, which is 404 when it is empty;
         *   <li>a {@code CompletionStage} of any of these, which the status waits for.
         * </ul>
         *
         * @throws Exception which is logged; the client gets a 500 without details
         */
        @Nullable
        Object handle(Call call) throws Exception;
    }

    private final ObjectBinding binding;
    private final List<RouteDefinition> definitions;
    private final boolean plainOptions;

    private Routes(ObjectBinding binding, List<RouteDefinition> definitions, boolean plainOptions) {
        this.plainOptions = plainOptions;
        this.binding = binding;
        this.definitions = definitions;
    }

    /** No routes yet. The binding writes their objects and reads their bodies. */
    public static Routes of(ObjectBinding binding) {
        return new Routes(Objects.requireNonNull(binding, "binding"), List.of(), true);
    }

    /**
     * These routes, and any added later, with the whole query left to their handlers: only {@code pjs_NAME} is a stream
     * option, and only {@code pjs_format} or {@code Accept: application/pjs+ndjson} asks for frames.
     */
    public Routes prefixedOptionsOnly() {
        return new Routes(binding, definitions, false);
    }

    /** These routes and one for GET, which also answers HEAD. */
    public Routes get(String pattern, Handler handler) {
        return with("GET", pattern, handler);
    }

    /** These routes and one for POST. */
    public Routes post(String pattern, Handler handler) {
        return with("POST", pattern, handler);
    }

    /** These routes and one for PUT. */
    public Routes put(String pattern, Handler handler) {
        return with("PUT", pattern, handler);
    }

    /** These routes and one for PATCH. */
    public Routes patch(String pattern, Handler handler) {
        return with("PATCH", pattern, handler);
    }

    /** These routes and one for DELETE. */
    public Routes delete(String pattern, Handler handler) {
        return with("DELETE", pattern, handler);
    }

    private Routes with(String method, String pattern, Handler handler) {
        RouteDefinition route =
                RouteDefinition.of(method, pattern, Objects.requireNonNull(handler, "handler"), binding);
        List<RouteDefinition> all = new ArrayList<>(definitions);
        for (RouteDefinition other : definitions) {
            if (RouteDefinition.MOST_SPECIFIC_FIRST.compare(route, other) == 0) {
                throw new IllegalArgumentException(route + " takes the same requests as " + other);
            }
        }
        all.add(route);
        all.sort(RouteDefinition.MOST_SPECIFIC_FIRST);
        return new Routes(binding, List.copyOf(all), plainOptions);
    }

    boolean hasPlainOptions() {
        return plainOptions;
    }

    /** In the order in which to try them. */
    List<RouteDefinition> definitions() {
        return definitions;
    }
}
