package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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

    private static final List<Format> OFFERS =
            List.of(NDJSON, new Format(Framing.NDJSON, "application/x-ndjson"), SSE, JSON);

    /**
     * For a route that always answers with frames.
     *
     * @param usual what a client gets that does not mind
     * @throws Problem 400 for an unknown format, 406 if nothing is acceptable
     */
    public static Format negotiate(@Nullable String format, @Nullable String accept, Format usual) {
        if (format != null) {
            return switch (format) {
                case "ndjson" -> NDJSON;
                case "sse" -> SSE;
                case "json" -> JSON;
                default -> throw Problem.badRequest("format: '" + format + "' (expected ndjson, sse or json)");
            };
        }
        return choose(
                Stream.concat(Stream.of(usual), OFFERS.stream()).distinct().toList(), Format::mediaType, accept);
    }

    /**
     * The offer that an {@code Accept} header likes best; of equals, the first.
     *
     * @throws Problem 406 if none is acceptable
     */
    @Internal
    public static <T> T choose(List<T> offers, Function<T, String> mediaType, @Nullable String accept) {
        T best = offers.get(0);
        if (accept == null || accept.isBlank()) {
            return best;
        }
        List<Range> ranges = Range.parse(accept);
        int bestScore = 0;
        for (T offer : offers) {
            int score = Range.score(ranges, mediaType.apply(offer));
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

    /** The response headers: the type, and what keeps proxies such as nginx from holding frames back. */
    public Map<String, String> headers() {
        return Map.of("Content-Type", mediaType, "Cache-Control", "no-cache, no-transform", "X-Accel-Buffering", "no");
    }

    private record Range(String pattern, int thousandths) {
        private static final int MOST = 64;

        static List<Range> parse(String accept) {
            List<Range> ranges = new ArrayList<>();
            for (String item : accept.toLowerCase(Locale.ROOT).split(",", MOST)) {
                String[] parts = item.split(";", -1);
                int weight = 1000;
                for (int i = 1; i < parts.length; i++) {
                    String parameter = parts[i].strip();
                    if (parameter.matches("q=([01](\\.[0-9]*)?|\\.[0-9]+)")) {
                        weight = (int) Math.round(1000 * Double.parseDouble(parameter.substring(2)));
                    }
                }
                ranges.add(new Range(parts[0].strip(), weight));
            }
            return ranges;
        }

        /** The weight of the most specific range that fits. Ties go to the more specific, then to the one listed first. */
        static int score(List<Range> ranges, String mediaType) {
            int parameters = mediaType.indexOf(';');
            String type = parameters < 0 ? mediaType : mediaType.substring(0, parameters);
            List<String> patterns = List.of(type, type.substring(0, type.indexOf('/') + 1) + '*', "*/*");
            for (int vagueness = 0; vagueness < patterns.size(); vagueness++) {
                for (int i = 0; i < ranges.size(); i++) {
                    Range range = ranges.get(i);
                    if (range.pattern.equals(patterns.get(vagueness))) {
                        return range.thousandths == 0 ? 0 : (range.thousandths * 4 - vagueness) * MOST - i;
                    }
                }
            }
            return 0;
        }
    }
}
