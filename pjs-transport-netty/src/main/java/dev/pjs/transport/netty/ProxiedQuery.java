package dev.pjs.transport.netty;

import dev.pjs.application.request.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parts a query into what is meant for this server and what is the upstream's, which stays byte for byte as it came. */
final class ProxiedQuery {
    static final Predicate<String> RESUME_POINT =
            Pattern.compile("[0-9a-f]{16}:([0-9]+|end)").asMatchPredicate();

    /** Many APIs have a {@code format} or an {@code after} of their own, so those count only with a value of ours. */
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

    private final List<String> ours = new ArrayList<>();
    private final List<String> theirs = new ArrayList<>();
    private final Target target;

    /**
     * @param wanted the names that this server reads, each with a test of its value
     * @param reserved names that are the upstream's in any case
     */
    ProxiedQuery(Target target, Map<String, Predicate<String>> wanted, List<String> reserved) {
        this.target = target;
        for (String pair :
                target.rawQuery() == null ? new String[0] : target.rawQuery().split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = Target.unescape(parts[0]);
            Predicate<String> test = reserved.contains(name) ? null : wanted.get(name);
            (test != null && test.test(parts.length > 1 ? Target.unescape(parts[1]) : "") ? ours : theirs).add(pair);
        }
    }

    Query ours() {
        return new Target("", oursAsSent()).query();
    }

    /** The last {@code format} of ours. Unlike {@link #ours}, this never throws. */
    @Nullable
    String format() {
        return ours.stream()
                .map(Target::unescape)
                .filter(pair -> pair.startsWith("format="))
                .map(pair -> pair.substring("format=".length()))
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    String oursAsSent() {
        return String.join("&", ours);
    }

    Target theirs() {
        return new Target(target.rawPath(), theirs.isEmpty() ? null : String.join("&", theirs));
    }
}
