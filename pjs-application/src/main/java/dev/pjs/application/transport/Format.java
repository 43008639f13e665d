package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.request.WeightedValue;
import dev.pjs.internal.Internal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How frames go over HTTP, as negotiated from the {@code format} parameter or else the {@code Accept} header (RFC 9110,
 * section 12.5.1).
 */
public record Format(Framing framing, String mediaType) {
    public static final Format NDJSON = new Format(Framing.NDJSON, "application/pjs+ndjson");
    public static final Format SSE = new Format(Framing.SSE, "text/event-stream");
    public static final Format JSON = new Format(Framing.JSON, "application/json");

    private static final List<String> NAMES = List.of("ndjson", "sse", "json");
    private static final List<Format> OFFERS =
            List.of(NDJSON, new Format(Framing.NDJSON, "application/x-ndjson"), SSE, JSON);

    /**
     * For a route that always answers with frames.
     *
     * @param defaultFormat the format for a client that has no preference
     * @throws Problem 400 for an unknown format, 406 if nothing is acceptable
     */
    public static Format negotiate(@Nullable String format, @Nullable String accept, Format defaultFormat) {
        if (format != null) {
            return switch (format) {
                case "ndjson" -> NDJSON;
                case "sse" -> SSE;
                case "json" -> JSON;
                default -> throw Problem.badRequest("format: '" + format + "' (expected ndjson, sse or json)");
            };
        }
        return choose(
                Stream.concat(Stream.of(defaultFormat), OFFERS.stream())
                        .distinct()
                        .toList(),
                Format::mediaType,
                accept);
    }

    /**
     * Returns the offer that an {@code Accept} header prefers. Among equals, the first offer wins.
     *
     * @throws Problem 406 if none is acceptable
     */
    @Internal
    public static <T> T choose(List<T> offers, Function<T, String> mediaType, @Nullable String accept) {
        T best = offers.get(0);
        if (accept == null || accept.isBlank()) {
            return best;
        }
        List<WeightedValue> ranges = WeightedValue.parseAll(accept);
        int bestScore = 0;
        for (T offer : offers) {
            int score = score(ranges, mediaType.apply(offer));
            best = score > bestScore ? offer : best;
            bestScore = Math.max(bestScore, score);
        }
        if (bestScore == 0) {
            throw new Problem(
                    406,
                    "not_acceptable",
                    "Accept allows none of " + offers.stream().map(mediaType).toList());
        }
        return best;
    }

    /** For a route that answers with the plain document unless frames are asked for. Empty stands for the plain one. */
    public static Optional<Format> negotiate(@Nullable String format, @Nullable String accept) {
        return Optional.of(negotiate(format, accept, JSON)).filter(chosen -> format != null || !chosen.equals(JSON));
    }

    /**
     * For an application's own route, which answers with the plain document (empty) unless frames are asked for. A
     * {@code format} that names no frame format, such as {@code xlsx}, is the application's.
     *
     * <p>With {@link Query#prefixedOptionsOnly}, only {@code pjs_format} and {@code application/pjs+ndjson} ask for
     * frames, and no {@code Accept} header is refused.
     *
     * @throws Problem 400 for an unknown {@code pjs_format}, 406 if nothing is acceptable
     */
    public static Optional<Format> requested(Query query, @Nullable String accept) {
        Optional<String> named = query.last(Query.OPTION_PREFIX + "format")
                .or(() -> query.option("format").filter(NAMES::contains));
        if (named.isPresent() || query.hasPlainOptions()) {
            return negotiate(named.orElse(null), accept);
        }
        return accept != null && prefersFrames(WeightedValue.parseAll(accept)) ? Optional.of(NDJSON) : Optional.empty();
    }

    /** Order does not count: a client lists the type that it wants of the application, and then that of frames. */
    private static boolean prefersFrames(List<WeightedValue> ranges) {
        int best = ranges.stream().mapToInt(WeightedValue::thousandths).max().orElse(0);
        return best > 0 && ranges.contains(new WeightedValue(NDJSON.mediaType, best));
    }

    /** Throws a {@link Problem} of status 400 for a watch in a format that must end to be read. Empty is plain JSON. */
    @Internal
    public static void checkWatchable(Optional<Format> format, StreamOptions options) {
        if (options.watches() && format.map(Format::framing).orElse(Framing.JSON) == Framing.JSON) {
            throw Problem.badRequest("watch: one JSON text cannot be watched (expected pjs_format=ndjson or sse)");
        }
    }

    /** The response headers: the type, and what keeps proxies such as nginx from holding frames back. */
    public Map<String, String> headers() {
        return Map.of("Content-Type", mediaType, "Cache-Control", "no-cache, no-transform", "X-Accel-Buffering", "no");
    }

    /**
     * Scores a media type by the q-value of the most specific range that matches it. Among equal q-values, a more
     * specific range scores higher, and then one that is listed earlier. Returns 0 if the type is not acceptable.
     */
    private static int score(List<WeightedValue> ranges, String mediaType) {
        int parameters = mediaType.indexOf(';');
        String type = parameters < 0 ? mediaType : mediaType.substring(0, parameters);
        List<String> patterns = List.of(type, type.substring(0, type.indexOf('/') + 1) + '*', "*/*");
        for (int wildcards = 0; wildcards < patterns.size(); wildcards++) {
            for (int i = 0; i < ranges.size(); i++) {
                WeightedValue range = ranges.get(i);
                if (range.value().equals(patterns.get(wildcards))) {
                    int weight = range.thousandths();
                    return weight == 0 ? 0 : (weight * 4 - wildcards) * WeightedValue.MAX_ITEMS - i;
                }
            }
        }
        return 0;
    }
}
