package dev.pjs.transport.netty.http;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A method and a path pattern, as in OpenAPI, with the code that answers. {@code {path}} takes all the rest of the path; any
 * other placeholder takes one segment.
 *
 * @param access who may call it
 * @param nonBlocking whether it runs on the event loop; all other routes run on a worker
 */
public record Route(
        String method,
        String pattern,
        Access access,
        boolean nonBlocking,
        Kind kind,
        Function<Request, Response> handler) {
    /** Who may call a route. */
    public enum Access {
        /** Anyone, without a key. */
        ANONYMOUS,
        /** Whoever has a key or a ticket, if the server has {@code api_keys}. */
        READER,
        /** Whoever has one of {@code publish_keys}. Without those, a reader if {@code allow_publish} is set. */
        PUBLISHER
    }

    /** Which of the server's overload protections apply to a route. */
    public enum Kind {
        /** Rate limited, and refused when the server is critically short of resources. */
        ORDINARY,
        /** Rate limited, but served under any load, because it reports the load or frees memory. */
        ESSENTIAL,
        /** Neither rate limited nor refused under load. */
        HEALTH_CHECK
    }

    public static Route of(String method, String pattern, Function<Request, Response> handler) {
        return new Route(method, pattern, Access.READER, false, Kind.ORDINARY, handler);
    }

    /** A GET route that needs no key, runs on the event loop, and is never refused. */
    public static Route healthCheck(String pattern, Function<Request, Response> handler) {
        return new Route("GET", pattern, Access.ANONYMOUS, true, Kind.HEALTH_CHECK, handler);
    }

    public Route withoutKey() {
        return new Route(method, pattern, Access.ANONYMOUS, nonBlocking, kind, handler);
    }

    public Route forPublishers() {
        return new Route(method, pattern, Access.PUBLISHER, nonBlocking, kind, handler);
    }

    /** Whether it is served without a key. */
    public boolean anonymous() {
        return access == Access.ANONYMOUS;
    }

    public Route onEventLoop() {
        return new Route(method, pattern, access, true, kind, handler);
    }

    public Route essential() {
        return new Route(method, pattern, access, nonBlocking, Kind.ESSENTIAL, handler);
    }

    public Route withHandler(Function<Request, Response> other) {
        return new Route(method, pattern, access, nonBlocking, kind, other);
    }

    /** The values of the placeholders, if the path fits the pattern. */
    Optional<List<String>> match(String path) {
        List<String> variables = new ArrayList<>(2);
        int at = 0;
        for (int i = 0; i < pattern.length(); i++) {
            if (pattern.charAt(i) == '{') {
                int slash = pattern.startsWith("{path}", i) ? -1 : path.indexOf('/', at);
                int end = slash < 0 ? path.length() : slash;
                if (end == at) {
                    return Optional.empty();
                }
                variables.add(path.substring(at, end));
                at = end;
                i = pattern.indexOf('}', i);
            } else if (at == path.length() || path.charAt(at++) != pattern.charAt(i)) {
                return Optional.empty();
            }
        }
        return at == path.length() ? Optional.of(variables) : Optional.empty();
    }
}
