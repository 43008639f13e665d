package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Query;
import dev.pjs.transport.netty.access.ApiKeys;
import dev.pjs.transport.netty.http.RequestTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a query into this server's parameters and the upstream's. The upstream's are kept byte for byte. */
final class ProxyQuery {
    static final Predicate<String> RESUME_POINT =
            Pattern.compile("[0-9a-f]{16}:([0-9]+|end)").asMatchPredicate();

    /**
     * Many APIs have their own {@code format} or {@code after}, so those are taken only if the value is one of PJS's.
     */
    static final Map<String, Predicate<String>> STREAM_OPTIONS = Map.of(
            "format", List.of("ndjson", "sse", "json")::contains,
            "after", RESUME_POINT,
            "rule", value -> true,
            "strategy", value -> true,
            "frame_bytes", value -> true,
            "priority", value -> true,
            "max_frames", value -> true,
            "encoding", value -> true);

    static final Map<String, Predicate<String>> TICKET = Map.of("ticket", ApiKeys::looksLikeTicket);

    private final List<String> pjsParameters = new ArrayList<>();
    private final List<String> upstreamParameters = new ArrayList<>();
    private final RequestTarget target;

    /**
     * @param recognized the parameters that this server reads, each with a test of its value
     * @param reserved parameters that always go to the upstream
     */
    ProxyQuery(RequestTarget target, Map<String, Predicate<String>> recognized, List<String> reserved) {
        this.target = target;
        for (String pair :
                target.rawQuery() == null ? new String[0] : target.rawQuery().split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = RequestTarget.unescape(parts[0]);
            Predicate<String> test = reserved.contains(name) ? null : recognized.get(name);
            (test != null && test.test(parts.length > 1 ? RequestTarget.unescape(parts[1]) : "")
                            ? pjsParameters
                            : upstreamParameters)
                    .add(pair);
        }
    }

    Query pjsParameters() {
        return new RequestTarget("", rawPjsQuery()).query();
    }

    /** The last {@code format} meant for this server. Unlike {@link #pjsParameters}, this never throws. */
    @Nullable
    String format() {
        return pjsParameters.stream()
                .map(RequestTarget::unescape)
                .filter(pair -> pair.startsWith("format="))
                .map(pair -> pair.substring("format=".length()))
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    String rawPjsQuery() {
        return String.join("&", pjsParameters);
    }

    RequestTarget upstreamTarget() {
        return new RequestTarget(
                target.rawPath(), upstreamParameters.isEmpty() ? null : String.join("&", upstreamParameters));
    }
}
