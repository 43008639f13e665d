package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.AbstractKeywordValidator;
import com.networknt.schema.path.NodePath;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The keywords whose stock validators round through doubles, or copy the value that they judge. */
final class Assertion extends AbstractKeywordValidator {
    private final Predicate<JsonNode> holds;
    private final Supplier<String> message;

    private Assertion(
            String keyword, SchemaLocation place, JsonNode value, Predicate<JsonNode> holds, Supplier<String> message) {
        super(keyword, value, place);
        this.holds = holds;
        this.message = message;
    }

    static Assertion multipleOf(SchemaLocation place, JsonNode factor) {
        BigDecimal divisor = factor.decimalValue();
        Predicate<JsonNode> holds = value ->
                !value.isNumber() || value.decimalValue().remainder(divisor).signum() == 0;
        return new Assertion("multipleOf", place, factor, holds, () -> "must be a multiple of " + factor);
    }

    static Assertion constant(SchemaLocation place, JsonNode only) {
        return new Assertion("const", place, only, only::equals, () -> "must be " + only);
    }

    static Assertion enumeration(SchemaLocation place, JsonNode choices) {
        Set<String> texts = new HashSet<>();
        choices.forEach(choice -> texts.add(choice.textValue()));
        Predicate<JsonNode> holds = value -> {
            if (value.isTextual()) {
                return texts.contains(value.textValue());
            }
            Budget.current().spend(choices.size());
            return choices.valueStream().anyMatch(value::equals);
        };
        return new Assertion("enum", place, choices, holds, () -> "must be one of " + choices);
    }

    static Assertion uniqueItems(SchemaLocation place, JsonNode wanted) {
        Predicate<JsonNode> holds = value -> !wanted.booleanValue() || !value.isArray() || allDiffer(value);
        return new Assertion("uniqueItems", place, wanted, holds, () -> "must not hold the same item twice");
    }

    @Override
    public void validate(ExecutionContext run, JsonNode value, JsonNode root, NodePath place) {
        if (!holds.test(value)) {
            run.addError(error(getKeyword(), place, message));
        }
    }

    static Error error(String keyword, NodePath place, Supplier<String> message) {
        return Error.builder()
                .keyword(keyword)
                .instanceLocation(place)
                .messageSupplier(message)
                .build();
    }

    /** Sorts a hash of each item with its index in the low bits, and compares only the items whose hashes are equal. */
    private static boolean allDiffer(JsonNode array) {
        Budget.current().requireRoom((long) Long.BYTES * array.size());
        long indexBits = (Long.highestOneBit(array.size() | 1) << 1) - 1;
        long seed = ThreadLocalRandom.current().nextLong();
        long[] keys = new long[array.size()];
        Arrays.setAll(keys, i -> (hash(array.get(i), seed) & ~indexBits) | i);
        Arrays.sort(keys);
        for (int i = 0; i < keys.length; i++) {
            for (int j = i + 1; j < keys.length && (keys[i] ^ keys[j]) >>> 1 <= indexBits >>> 1; j++) {
                if (array.get((int) (keys[i] & indexBits)).equals(array.get((int) (keys[j] & indexBits)))) {
                    return false;
                }
            }
        }
        return true;
    }

    private static long hash(JsonNode value, long seed) {
        long hash = mix(seed + value.getNodeType().name().hashCode());
        if (value.isObject()) {
            // A sum, because the order of members does not count.
            for (Map.Entry<String, JsonNode> member : value.properties()) {
                hash += hash(member.getValue(), hash(member.getKey(), seed));
            }
        } else if (value.isArray()) {
            for (JsonNode element : value) {
                hash = hash(element, hash);
            }
        } else {
            hash = hash(value.asText(), hash);
        }
        return mix(hash);
    }

    private static long hash(String text, long seed) {
        long hash = mix(seed + text.length());
        for (int i = 0; i < text.length(); i++) {
            hash = mix(hash + text.charAt(i));
        }
        return hash;
    }

    private static long mix(long bits) {
        long product = bits * 0x9E3779B97F4A7C15L;
        return product ^ product >>> 29;
    }
}
