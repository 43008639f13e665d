package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.transport.netty.http.Request;
import java.util.Optional;

/** A request to one of a program's own {@link Routes}. Immutable, so a late value may use it. */
public final class Call {
    private final RouteDefinition route;
    private final Request request;
    private final byte[] body;
    private final Limits limits;

    Call(RouteDefinition route, Request request, byte[] body, Limits limits) {
        this.route = route;
        this.request = request;
        this.body = body;
        this.limits = limits;
    }

    /**
     * What a variable of the pattern stands for, decoded. It comes from the client, and may be anything, such as {@code ..}.
     *
     * @throws IllegalArgumentException if the pattern has no such variable
     */
    public String variable(String name) {
        int index = route.names().indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException(route + " has no variable {" + name + "}");
        }
        return request.variables().get(index);
    }

    /** The parameters of the URL. */
    public Query query() {
        return request.query();
    }

    /** A header, in any letter case. The lines of a repeated one are joined by commas. */
    public Optional<String> header(String name) {
        return Optional.ofNullable(request.header(name));
    }

    /**
     * The body of a POST, PUT or PATCH.
     *
     * @throws Problem 400 if it is not JSON
     */
    public Document body() {
        try {
            return Document.of(body, limits);
        } catch (InvalidJsonException | LimitExceededException bad) {
            throw Problem.of(bad);
        }
    }

    /**
     * The body as an object.
     *
     * @throws Problem 400 if it is not JSON, is {@code null} or does not fit the type
     */
    public <T> T body(Class<T> type) {
        return route.binding().read(body(), type);
    }
}
