package dev.pjs.infrastructure.sample;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.ObjIntConsumer;

/** Made-up values for the samples, the same for the same seed on every JVM. */
final class SampleData {
    static final List<String> CATEGORIES = List.of("Lighting", "Seating", "Tables", "Storage", "Textiles", "Outdoor");

    private static final Instant NOW = Instant.parse("2026-03-31T18:00:00Z");
    private static final List<String> MATERIALS =
            List.of("Oak", "Linen", "Brass", "Walnut", "Wool", "Steel", "Rattan", "Slate");
    private static final List<String> PRODUCT_TYPES =
            List.of("lamp", "chair", "desk", "shelf", "throw", "bench", "stool", "cabinet");
    private static final List<String> WORDS =
            List.of(("the a with and for in after before very rather quite solid warm light "
                            + "sturdy simple finish colour delivery assembly corner room morning evening week price quality looks "
                            + "feels fits arrived works keeps matches better exactly again small large new old every daily")
                    .split(" ", -1));

    private final Random random;

    SampleData(long seed) {
        random = new Random(seed);
    }

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static void rows(ArrayNode array, int count, ObjIntConsumer<ObjectNode> row) {
        for (int i = 0; i < count; i++) {
            row.accept(array.addObject(), i);
        }
    }

    static byte[] bytes(ObjectNode document) {
        return document.toString().getBytes(StandardCharsets.UTF_8);
    }

    static String secondsAgo(long seconds) {
        return NOW.minusSeconds(seconds).toString();
    }

    int between(int min, int max) {
        return min + random.nextInt(max - min + 1);
    }

    /** A number with two decimals, between two amounts of hundredths. */
    BigDecimal cents(int min, int max) {
        return BigDecimal.valueOf(between(min, max), 2);
    }

    /** One of the choices, earlier ones more often. */
    String pick(List<String> choices) {
        return choices.get(Math.min(random.nextInt(choices.size()), random.nextInt(choices.size() + 2)));
    }

    String token() {
        return HexFormat.of().toHexDigits(random.nextInt());
    }

    String product() {
        return pick(MATERIALS) + ' ' + pick(PRODUCT_TYPES);
    }

    String sentence(int minWords, int maxWords) {
        StringJoiner words = new StringJoiner(" ", "", ".");
        for (int i = between(minWords, maxWords); i > 0; i--) {
            words.add(WORDS.get(random.nextInt(WORDS.size())));
        }
        String text = words.toString();
        return Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }
}
