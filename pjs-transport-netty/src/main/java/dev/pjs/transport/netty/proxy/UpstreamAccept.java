package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.WeightedValue;
import dev.pjs.application.transport.Format;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Makes the upstream's {@code Accept} header from that of a request for frames. */
final class UpstreamAccept {
    private static final String JSON = "application/json";
    private static final Pattern ANY_JSON = Pattern.compile("(?i)application/json\\s*(;\\s*q=[0-9.]*)?");

    private UpstreamAccept() {}

    /**
     * A type of the API's own, which may select its version, is never outranked by one that is added here.
     *
     * @param ranges the items of the client's header
     * @param byParameter whether the URL asks for frames. The header may then be a browser's or an {@code
     *     EventSource}'s, so only what could be the API's JSON is kept.
     */
    static String of(List<String> ranges, boolean byParameter) {
        List<String> kept = new ArrayList<>(ranges);
        kept.removeIf(range -> isFrames(range) || (byParameter && !isOwnType(range) && !isAnyJson(range)));
        if (kept.stream().anyMatch(UpstreamAccept::isOwnType)) {
            return String.join(", ", kept);
        }
        int best = ranges.stream().mapToInt(UpstreamAccept::weight).max().orElse(0);
        if (kept.stream().noneMatch(range -> weight(range) == best)) {
            // Frames were the only first choice, so JSON takes their place.
            kept.removeIf(UpstreamAccept::isAnyJson);
            kept.add(0, JSON);
        } else if (ranges.stream().noneMatch(range -> isFrames(range) || isAnyJson(range))) {
            // Event streams and NDJSON stay first, since the upstream may produce those itself.
            kept.add(JSON + ";q=0.9");
        }
        return String.join(", ", kept);
    }

    private static boolean isFrames(String range) {
        return parse(range).value().equals(Format.NDJSON.mediaType());
    }

    private static boolean isAnyJson(String range) {
        return ANY_JSON.matcher(range).matches();
    }

    /** A vendor's type, or JSON with a suffix or a parameter such as {@code version=2}. */
    private static boolean isOwnType(String range) {
        return parse(range).value().startsWith("application/vnd.")
                || (ConversionRequest.isJson(range) && !isAnyJson(range));
    }

    private static int weight(String range) {
        return parse(range).thousandths();
    }

    private static WeightedValue parse(String range) {
        return WeightedValue.parseAll(range).get(0);
    }
}
