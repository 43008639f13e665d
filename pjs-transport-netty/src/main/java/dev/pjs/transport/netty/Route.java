package dev.pjs.transport.netty;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A method and a path pattern, as in OpenAPI, with the code that answers. {@code {path}} takes all the rest of the path; any
 * other placeholder takes one segment.
 *
 * @param open whether it needs no API key
 * @param quick whether it may run on an event loop; all others run on a worker
 */
record Route(String method, String pattern, boolean open, boolean quick, Function<Request, Response> handler) {

    static Route of(String method, String pattern, Function<Request, Response> handler) {
        return new Route(method, pattern, false, false, handler);
    }

    Route withoutKey() {
        return new Route(method, pattern, true, quick, handler);
    }

    Route onEventLoop() {
        return new Route(method, pattern, open, true, handler);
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
