package dev.pjs.application.request;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parameters of a URL. Immutable. */
public final class Query {
    private final Map<String, List<String>> parameters = new HashMap<>();

    private Query() {}

    /** Reads what follows the question mark, still percent-encoded. */
    public static Query parse(@Nullable String raw) {
        Query query = new Query();
        for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            query.parameters
                    .computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length > 1 ? decode(parts[1]) : "");
        }
        return query;
    }

    /** Every value of a parameter, in order. */
    public List<String> all(String name) {
        return Collections.unmodifiableList(parameters.getOrDefault(name, List.of()));
    }

    /** The value of a parameter; the last, if it is repeated. */
    public Optional<String> last(String name) {
        return all(name).stream().reduce((earlier, later) -> later);
    }

    /** A parameter that is a whole number in a range. */
    public Optional<Integer> integer(String name, int min, int max) {
        Optional<Integer> value = last(name).map(text -> Members.count(name, text));
        if (value.isPresent() && (value.get() < min || value.get() > max)) {
            throw Problem.badRequest(name + ": " + value.get() + " (expected " + min + " to " + max + ")");
        }
        return value;
    }

    /** A parameter that is {@code true} or {@code false}; false if it is absent. */
    public boolean flag(String name) {
        String text = last(name).orElse("false");
        if (!text.equals("true") && !text.equals("false")) {
            throw Problem.badRequest(name + ": '" + text + "' (expected true or false)");
        }
        return text.equals("true");
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw Problem.badRequest("the query has a '%' that two hexadecimal digits do not follow");
        }
    }
}
