package dev.pjs.transport.netty;

import dev.pjs.application.request.ObjectBinding;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A route that a program has declared through {@link Routes}, with its pattern validated.
 *
 * @param names the names of the pattern's variables, in order
 */
record RouteDefinition(
        String method, String pattern, List<String> names, Routes.Handler handler, ObjectBinding binding) {
    private static final Pattern VARIABLE = Pattern.compile("\\{(\\w+)}");
    private static final Pattern SEGMENTS = Pattern.compile("(/(\\{\\w+}|[^/{}?#\\s]*))+");
    private static final Pattern RESERVED_PATHS = Pattern.compile("/pjs/.*|/metrics|/ws");

    /** The order in which to match: literal text, then a variable, then {@code {path}}. */
    static final Comparator<RouteDefinition> MOST_SPECIFIC_FIRST = Comparator.comparing((RouteDefinition mount) ->
                    VARIABLE.matcher(mount.pattern.replace("{path}", "\uFFFF")).replaceAll("\uFFFE"))
            .thenComparing(RouteDefinition::method);

    static RouteDefinition of(String method, String pattern, Routes.Handler handler, ObjectBinding binding) {
        List<String> names =
                VARIABLE.matcher(pattern).results().map(found -> found.group(1)).toList();
        if (!SEGMENTS.matcher(pattern).matches()) {
            throw invalid(pattern, "segments that each begin with '/' and are text or one {variable}");
        } else if (Set.copyOf(names).size() < names.size()) {
            throw invalid(pattern, "each variable once");
        } else if (names.contains("path") && !pattern.endsWith("{path}")) {
            throw invalid(pattern, "{path} at the end, since it takes all the rest");
        } else if (RESERVED_PATHS.matcher(pattern).matches()) {
            throw invalid(pattern, "a path other than the server's own: /pjs/..., /metrics and /ws");
        }
        return new RouteDefinition(method, pattern, names, handler, binding);
    }

    private static IllegalArgumentException invalid(String pattern, String expected) {
        return new IllegalArgumentException("pattern: '" + pattern + "' (expected " + expected + ")");
    }

    @Override
    public String toString() {
        return method + ' ' + pattern;
    }
}
