package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.access.ApiKeys;
import dev.pjs.transport.netty.http.RequestTarget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Splits a query into this server's parameters and the upstream's. The upstream's are kept byte for byte. */
final class ProxyQuery {
    static final Predicate<String> RESUME_POINT =
            Pattern.compile("[0-9a-f]{16}:([0-9]+|end)").asMatchPredicate();

    /**
     * Many APIs have their own {@code format} or {@code after}, so those are taken only if the value is one of PJS's.
     */
    private static final Map<String, Predicate<String>> PLAIN_OPTIONS = Map.of(
            "format", List.of("ndjson", "sse", "json")::contains,
            "after", RESUME_POINT,
            "rule", value -> true,
            "strategy", value -> true,
            "frame_bytes", value -> true,
            "priority", value -> true,
            "max_frames", value -> true,
            "encoding", value -> true);

    private static final Map<String, Predicate<String>> PREFIXED_OPTIONS = Stream.concat(
                    PLAIN_OPTIONS.keySet().stream(), Stream.of("since", "watch", "at", "rows", "of"))
            .collect(Collectors.toUnmodifiableMap(name -> Query.OPTION_PREFIX + name, name -> value -> true));

    static final Map<String, Predicate<String>> TICKET = Map.of("ticket", ApiKeys::looksLikeTicket);

    private final List<String> pjsParameters = new ArrayList<>();
    private final List<String> upstreamParameters = new ArrayList<>();
    private final RequestTarget target;

    /** @param recognized the parameters that this server reads, each with a test of its value */
    ProxyQuery(RequestTarget target, Map<String, Predicate<String>> recognized) {
        this.target = target;
        for (String pair :
                target.rawQuery() == null ? new String[0] : target.rawQuery().split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = RequestTarget.unescape(parts[0]);
            Predicate<String> test = recognized.get(name);
            (test != null && test.test(parts.length > 1 ? RequestTarget.unescape(parts[1]) : "")
                            ? pjsParameters
                            : upstreamParameters)
                    .add(pair);
        }
    }

    /** Takes the options whose names begin with {@code pjs_}. */
    static ProxyQuery ofPrefixed(RequestTarget target) {
        return new ProxyQuery(target, PREFIXED_OPTIONS);
    }

    /** Takes the options of a request for frames: the prefixed ones, and the {@link #plainOptions}. */
    static ProxyQuery ofOptions(RequestTarget target, Settings settings) {
        if (!settings.get(Setting.UPSTREAM_PLAIN_OPTIONS)) {
            return ofPrefixed(target);
        }
        Map<String, Predicate<String>> options = new HashMap<>(PLAIN_OPTIONS);
        options.putAll(PREFIXED_OPTIONS);
        settings.get(Setting.UPSTREAM_OWN_PARAMETERS).forEach(options::remove);
        return new ProxyQuery(target, options);
    }

    /** The plain names that are options when {@code upstream.plain_options} is set. */
    static List<String> plainOptions(Settings settings) {
        return PLAIN_OPTIONS.keySet().stream()
                .filter(name -> !settings.get(Setting.UPSTREAM_OWN_PARAMETERS).contains(name))
                .sorted()
                .toList();
    }

    /** The last value of one of this server's parameters. Unlike {@link #pjsParameters}, this never throws. */
    Optional<String> last(String name) {
        return pjsParameters.stream()
                .map(pair -> RequestTarget.unescape(pair).split("=", 2))
                .filter(parts -> parts[0].equals(name))
                .map(parts -> parts.length > 1 ? parts[1] : "")
                .reduce((earlier, later) -> later);
    }

    Query pjsParameters() {
        return new RequestTarget("", rawPjsQuery()).query();
    }

    String rawPjsQuery() {
        return String.join("&", pjsParameters);
    }

    RequestTarget upstreamTarget() {
        return new RequestTarget(
                target.rawPath(), upstreamParameters.isEmpty() ? null : String.join("&", upstreamParameters));
    }
}
