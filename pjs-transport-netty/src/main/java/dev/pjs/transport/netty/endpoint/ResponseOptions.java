package dev.pjs.transport.netty.endpoint;

import dev.pjs.priority.Rule;
import dev.pjs.transport.netty.http.Response;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What a program's own route adds to the response for a draft.
 *
 * @param rules priority rules, which those of the request override
 * @param grace how long to hold patches back for a late value of higher priority
 * @param decorator sets the route's status and headers on the response
 */
public record ResponseOptions(List<Rule> rules, Duration grace, UnaryOperator<Response> decorator) {
    static final ResponseOptions NONE = new ResponseOptions(List.of(), Duration.ZERO, UnaryOperator.identity());
}
