package dev.pjs.application.request;

import dev.pjs.internal.Internal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a URL. Immutable.
 *
 * <p>A stream option has two spellings, {@code NAME} and {@code pjs_NAME}, which {@link #option} reads.
 */
public final class Query {
    /** What an option's name begins with when it must not clash with a parameter of the application. */
    public static final String OPTION_PREFIX = "pjs_";

    private final Map<String, List<String>> parameters;
    private final boolean plainOptions;

    private Query(Map<String, List<String>> parameters, boolean plainOptions) {
        this.parameters = parameters;
        this.plainOptions = plainOptions;
    }

    /** Reads what follows the question mark, still percent-encoded. */
    public static Query parse(@Nullable String raw) {
        Query query = new Query(new HashMap<>(), true);
        for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            query.parameters
                    .computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length > 1 ? decode(parts[1]) : "");
        }
        return query;
    }

    /**
     * The same parameters, of which only those named {@code pjs_NAME} are options. A {@code priority} or a {@code
     * format} then belongs to the application.
     */
    public Query prefixedOptionsOnly() {
        return new Query(parameters, false);
    }

    /** Whether the plain name of an option counts too. It does, except after {@link #prefixedOptionsOnly}. */
    @Internal
    public boolean hasPlainOptions() {
        return plainOptions;
    }

    /** The value of an option: that of {@code pjs_NAME}, or else that of the plain name. */
    public Optional<String> option(String name) {
        return last(optionName(name));
    }

    /** The spelling under which to read an option with {@link #last}, {@link #integer} or {@link #flag}. */
    @Internal
    public String optionName(String name) {
        return plainOptions && !parameters.containsKey(OPTION_PREFIX + name) ? name : OPTION_PREFIX + name;
    }

    /** Every value of an option that adds up. Those of {@code pjs_NAME} come last. */
    List<String> options(String name) {
        List<String> values = new ArrayList<>(plainOptions ? all(name) : List.of());
        values.addAll(all(OPTION_PREFIX + name));
        return values;
    }

    /** Whether any parameter is named {@code pjs_NAME}. */
    @Internal
    public boolean hasPrefixedOptions() {
        return parameters.keySet().stream().anyMatch(name -> name.startsWith(OPTION_PREFIX));
    }

    /** The other parameters, sorted by name. */
    @Internal
    public Map<String, List<String>> withoutPrefixedOptions() {
        Map<String, List<String>> others = new TreeMap<>(parameters);
        others.keySet().removeIf(name -> name.isEmpty() || name.startsWith(OPTION_PREFIX));
        return others;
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
