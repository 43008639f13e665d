package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a schema says about the type of its values, as far as is needed to choose columns for a record format.
 *
 * @param kinds the JSON types that a value may have, apart from null
 * @param scale the maximum number of digits after the decimal point
 * @param wide whether a number may be outside the range of a long
 * @param open whether the schema declares members other than {@code fields}
 */
record InferredType(
        Set<Kind> kinds,
        int scale,
        boolean wide,
        Map<String, InferredType> fields,
        boolean open,
        @Nullable InferredType items) {
    enum Kind {
        BOOLEAN,
        NUMBER,
        STRING,
        ARRAY,
        OBJECT
    }

    private static final int ANY_SCALE = Integer.MAX_VALUE;
    private static final InferredType ANY =
            new InferredType(EnumSet.allOf(Kind.class), ANY_SCALE, false, Map.of(), false, null);
    private static final InferredType NOTHING = new InferredType(Set.of(), 0, false, Map.of(), false, null);

    /** The estimated memory of one instance, which is charged to the {@link WorkBudget}. */
    private static final int BYTES_PER_INSTANCE = 64;

    static InferredType of(Subschema schema) {
        return of(schema, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    /** A recursive schema has no fixed columns, so where it recurs it counts as any type. */
    private static InferredType of(Subschema schema, Set<JsonNode> ancestors) {
        if (!schema.json().isObject() || !ancestors.add(schema.json())) {
            return schema.json().asBoolean(true) ? ANY : NOTHING;
        }
        InferredType inferred =
                schema.target().map(target -> of(target, ancestors)).orElse(ANY);
        for (Subschema part : schema.get("allOf").children()) {
            inferred = inferred.and(of(part, ancestors));
        }
        inferred = inferred.and(own(schema, ancestors));
        for (List<Subschema> branches : List.of(
                schema.get("anyOf").children(),
                schema.get("oneOf").children(),
                List.of(schema.get("then"), schema.get("else")))) {
            inferred = inferred.and(branches.stream()
                    .map(branch -> of(branch, ancestors))
                    .reduce(InferredType::or)
                    .orElse(ANY));
        }
        ancestors.remove(schema.json());
        return inferred;
    }

    private static InferredType own(Subschema schema, Set<JsonNode> ancestors) {
        JsonNode json = schema.json();
        Map<String, InferredType> fields = new LinkedHashMap<>();
        Subschema members = schema.get("properties");
        members.json().fieldNames().forEachRemaining(name -> fields.put(name, of(members.get(name), ancestors)));
        boolean tuple = json.has("prefixItems") || json.path("items").isArray();
        JsonNode others = json.path("additionalProperties");
        InferredType inferred = new InferredType(
                ANY.kinds,
                json.has("multipleOf") ? scaleOf(json.get("multipleOf")) : ANY_SCALE,
                isWide(json.path("minimum")) || isWide(json.path("maximum")),
                fields,
                json.has("patternProperties") || (others.isObject() && !others.isEmpty()),
                tuple ? ANY : json.has("items") ? of(schema.get("items"), ancestors) : null);
        if (json.has("type")) {
            Stream<JsonNode> names =
                    json.get("type").isArray() ? json.get("type").valueStream() : Stream.of(json.get("type"));
            inferred = inferred.and(names.map(name -> named(name.asText())).reduce(NOTHING, InferredType::or));
        }
        if (json.has("enum") || json.has("const")) {
            Stream<JsonNode> values = json.has("const")
                    ? Stream.of(json.get("const"))
                    : json.get("enum").valueStream();
            inferred = inferred.and(values.map(InferredType::like).reduce(NOTHING, InferredType::or));
        }
        return inferred;
    }

    private static InferredType named(String type) {
        return switch (type) {
            case "null" -> NOTHING;
            case "integer" -> only(Kind.NUMBER, 0);
            case "number" -> only(Kind.NUMBER, ANY_SCALE);
            default -> only(Kind.valueOf(type.toUpperCase(Locale.ROOT)), 0);
        };
    }

    private static InferredType like(JsonNode value) {
        return value.isIntegralNumber()
                ? named("integer")
                : named(value.getNodeType().name().toLowerCase(Locale.ROOT));
    }

    private static InferredType only(Kind kind, int scale) {
        return new InferredType(EnumSet.of(kind), scale, false, Map.of(), false, null);
    }

    private static int scaleOf(JsonNode number) {
        return Math.max(0, number.decimalValue().scale());
    }

    private static boolean isWide(JsonNode bound) {
        return bound.isNumber() && !bound.canConvertToLong();
    }

    private InferredType and(InferredType other) {
        Set<Kind> both = EnumSet.noneOf(Kind.class);
        kinds.stream().filter(other.kinds::contains).forEach(both::add);
        return merge(other, both, Math.min(scale, other.scale), InferredType::and);
    }

    private InferredType or(InferredType other) {
        Set<Kind> either = EnumSet.noneOf(Kind.class);
        either.addAll(kinds);
        either.addAll(other.kinds);
        return merge(other, either, Math.max(scale, other.scale), InferredType::or);
    }

    private InferredType merge(
            InferredType other, Set<Kind> mergedKinds, int mergedScale, BinaryOperator<InferredType> parts) {
        WorkBudget.current().spend((long) WorkBudget.STEPS_PER_VISIT * (4 + fields.size() + other.fields.size()));
        Map<String, InferredType> all = fields.isEmpty() ? other.fields : fields;
        if (!fields.isEmpty() && !other.fields.isEmpty()) {
            all = new LinkedHashMap<>(fields);
            for (Map.Entry<String, InferredType> field : other.fields.entrySet()) {
                all.merge(field.getKey(), field.getValue(), parts);
            }
        }
        WorkBudget.current().allocate(BYTES_PER_INSTANCE);
        InferredType elements =
                items == null ? other.items : other.items == null ? items : parts.apply(items, other.items);
        return new InferredType(mergedKinds, mergedScale, wide || other.wide, all, open || other.open, elements);
    }

    RecordType type() {
        Kind kind = kinds.size() == 1 ? kinds.iterator().next() : implied();
        if (kind == null) {
            return Scalar.JSON;
        }
        return switch (kind) {
            case BOOLEAN -> Scalar.BOOLEAN;
            case STRING -> Scalar.STRING;
            case NUMBER ->
                scale >= Decimal.MAX_PRECISION
                        ? Scalar.DOUBLE
                        : scale == 0 && !wide ? Scalar.INT64 : new Decimal(Decimal.MAX_PRECISION, scale);
            case ARRAY -> new ListOf(items == null ? Scalar.JSON : items.type());
            case OBJECT ->
                fields.isEmpty() || open
                        ? Scalar.JSON
                        : new Struct(fields.entrySet().stream()
                                .map(field -> new Field(
                                        field.getKey(), field.getValue().type()))
                                .toList());
        };
    }

    /** Schemas often leave out the type where they list properties or items. */
    private @Nullable Kind implied() {
        if (kinds.size() < ANY.kinds.size() || fields.isEmpty() == (items == null)) {
            return null;
        }
        return items == null ? Kind.OBJECT : Kind.ARRAY;
    }
}
