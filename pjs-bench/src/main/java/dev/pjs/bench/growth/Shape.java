package dev.pjs.bench.growth;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.Pjs;
import dev.pjs.document.Limits;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A document structure that can be generated at any scale. A rule splits it by priority, so that later frames must be merged into earlier ones. */
enum Shape {
    LONG_ARRAY(10_000, count -> joined(count, Shape::row, "[", "]")),
    ARRAY_OF_NUMBERS(100_000, count -> joined(count, Shape::id, "[", "]")),
    WIDE_OBJECT(10_000, count -> joined(count, i -> "\"k" + id(i) + "\":" + row(i), "{", "}")),
    DEEP_NESTING(50, count -> nested(count, 200)),
    DEEPER_NESTING(500, count -> nested(count, 2)),
    LONG_STRING(
            20_000,
            count -> "{\"text\":\"" + "A line of the log, with é and an \\\"escape\\\".\\n".repeat(count) + "\"}");

    static final Limits LIMITS = Limits.DEFAULT.withMaxDepth(10_000);
    static final Pjs PJS = Pjs.builder().rule("$..note=low").limits(LIMITS).build();

    private final int count;

    @SuppressWarnings("ImmutableEnumChecker") // a pure function
    private final IntFunction<String> maker;

    Shape(int count, IntFunction<String> maker) {
        this.count = count;
        this.maker = maker;
    }

    /** The document, which has this many times as many parts as the smallest. */
    byte[] json(int scale) {
        return maker.apply(scale * count).getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** All have the same width, so that ten times the parts are ten times the bytes. */
    private static String id(int i) {
        return String.valueOf(1_000_000 + i);
    }

    private static String row(int i) {
        return "{\"id\":" + id(i) + ",\"note\":\"What there is to say of this row comes later\",\"state\":\"shipped\"}";
    }

    private static String nested(int depth, int sentences) {
        String text = '"' + "Each level has as much text as every other level. ".repeat(sentences) + '"';
        return ("{\"text\":" + text + ",\"note\":" + text + ",\"in\":").repeat(depth) + "0" + "}".repeat(depth);
    }

    private static String joined(int count, IntFunction<String> part, String open, String close) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(",", open, close));
    }
}
