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

/**
 * Replaces the library's validators of {@code multipleOf}, {@code const}, {@code enum} and {@code uniqueItems}, which
 * round through doubles or copy the value that they check.
 */
final class ExactKeywordValidator extends AbstractKeywordValidator {
    private final Predicate<JsonNode> isValid;
    private final Supplier<String> message;

    private ExactKeywordValidator(
            String keyword,
            SchemaLocation location,
            JsonNode value,
            Predicate<JsonNode> isValid,
            Supplier<String> message) {
        super(keyword, value, location);
        this.isValid = isValid;
        this.message = message;
    }

    static ExactKeywordValidator multipleOf(SchemaLocation location, JsonNode factor) {
        BigDecimal divisor = factor.decimalValue();
        Predicate<JsonNode> isValid = value ->
                !value.isNumber() || value.decimalValue().remainder(divisor).signum() == 0;
        return new ExactKeywordValidator(
                "multipleOf", location, factor, isValid, () -> "must be a multiple of " + factor);
    }

    static ExactKeywordValidator constant(SchemaLocation location, JsonNode only) {
        return new ExactKeywordValidator("const", location, only, only::equals, () -> "must be " + only);
    }

    static ExactKeywordValidator enumeration(SchemaLocation location, JsonNode choices) {
        Set<String> texts = new HashSet<>();
        choices.forEach(choice -> texts.add(choice.textValue()));
        Predicate<JsonNode> isValid = value -> {
            if (value.isTextual()) {
                return texts.contains(value.textValue());
            }
            WorkBudget.current().spend(choices.size());
            return choices.valueStream().anyMatch(value::equals);
        };
        return new ExactKeywordValidator("enum", location, choices, isValid, () -> "must be one of " + choices);
    }

    static ExactKeywordValidator uniqueItems(SchemaLocation location, JsonNode wanted) {
        Predicate<JsonNode> isValid = value -> !wanted.booleanValue() || !value.isArray() || allDiffer(value);
        return new ExactKeywordValidator(
                "uniqueItems", location, wanted, isValid, () -> "must not hold the same item twice");
    }

    @Override
    public void validate(ExecutionContext run, JsonNode value, JsonNode root, NodePath location) {
        if (!isValid.test(value)) {
            run.addError(error(getKeyword(), location, message));
        }
    }

    static Error error(String keyword, NodePath location, Supplier<String> message) {
        return Error.builder()
                .keyword(keyword)
                .instanceLocation(location)
                .messageSupplier(message)
                .build();
    }

    /** Sorts a hash of each item with its index in the low bits, and compares only the items whose hashes are equal. */
    private static boolean allDiffer(JsonNode array) {
        WorkBudget.current().requireMemory((long) Long.BYTES * array.size());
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
