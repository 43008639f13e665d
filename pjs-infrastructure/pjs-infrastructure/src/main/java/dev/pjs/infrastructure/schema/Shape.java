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
 * What a schema says of its values, as far as columns care.
 *
 * @param kinds those it may have, apart from null
 * @param scale the most digits after the point that a number may have
 * @param wide whether a number may be beyond a long
 * @param open whether an object is said to have members other than the fields
 */
record Shape(
        Set<Kind> kinds,
        int scale,
        boolean wide,
        Map<String, Shape> fields,
        boolean open,
        @Nullable Shape items) {
    enum Kind {
        BOOLEAN,
        NUMBER,
        STRING,
        ARRAY,
        OBJECT
    }

    private static final int ANY_SCALE = Integer.MAX_VALUE;
    private static final Shape ANY = new Shape(EnumSet.allOf(Kind.class), ANY_SCALE, false, Map.of(), false, null);
    private static final Shape NOTHING = new Shape(Set.of(), 0, false, Map.of(), false, null);

    /** About what each adds to the result. */
    private static final int BYTES = 64;

    static Shape of(Subschema schema) {
        return of(schema, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    /** A schema inside itself has no fixed columns. */
    private static Shape of(Subschema schema, Set<JsonNode> around) {
        if (!schema.json().isObject() || !around.add(schema.json())) {
            return schema.json().asBoolean(true) ? ANY : NOTHING;
        }
        Shape shape = schema.target().map(target -> of(target, around)).orElse(ANY);
        for (Subschema part : schema.get("allOf").children()) {
            shape = shape.and(of(part, around));
        }
        shape = shape.and(own(schema, around));
        for (List<Subschema> branches : List.of(
                schema.get("anyOf").children(),
                schema.get("oneOf").children(),
                List.of(schema.get("then"), schema.get("else")))) {
            shape = shape.and(branches.stream()
                    .map(branch -> of(branch, around))
                    .reduce(Shape::or)
                    .orElse(ANY));
        }
        around.remove(schema.json());
        return shape;
    }

    private static Shape own(Subschema schema, Set<JsonNode> around) {
        JsonNode json = schema.json();
        Map<String, Shape> fields = new LinkedHashMap<>();
        Subschema members = schema.get("properties");
        members.json().fieldNames().forEachRemaining(name -> fields.put(name, of(members.get(name), around)));
        boolean tuple = json.has("prefixItems") || json.path("items").isArray();
        JsonNode others = json.path("additionalProperties");
        Shape shape = new Shape(
                ANY.kinds,
                json.has("multipleOf") ? scaleOf(json.get("multipleOf")) : ANY_SCALE,
                isWide(json.path("minimum")) || isWide(json.path("maximum")),
                fields,
                json.has("patternProperties") || (others.isObject() && !others.isEmpty()),
                tuple ? ANY : json.has("items") ? of(schema.get("items"), around) : null);
        if (json.has("type")) {
            Stream<JsonNode> names =
                    json.get("type").isArray() ? json.get("type").valueStream() : Stream.of(json.get("type"));
            shape = shape.and(names.map(name -> named(name.asText())).reduce(NOTHING, Shape::or));
        }
        if (json.has("enum") || json.has("const")) {
            Stream<JsonNode> values = json.has("const")
                    ? Stream.of(json.get("const"))
                    : json.get("enum").valueStream();
            shape = shape.and(values.map(Shape::like).reduce(NOTHING, Shape::or));
        }
        return shape;
    }

    private static Shape named(String type) {
        return switch (type) {
            case "null" -> NOTHING;
            case "integer" -> only(Kind.NUMBER, 0);
            case "number" -> only(Kind.NUMBER, ANY_SCALE);
            default -> only(Kind.valueOf(type.toUpperCase(Locale.ROOT)), 0);
        };
    }

    private static Shape like(JsonNode value) {
        return value.isIntegralNumber()
                ? named("integer")
                : named(value.getNodeType().name().toLowerCase(Locale.ROOT));
    }

    private static Shape only(Kind kind, int scale) {
        return new Shape(EnumSet.of(kind), scale, false, Map.of(), false, null);
    }

    private static int scaleOf(JsonNode number) {
        return Math.max(0, number.decimalValue().scale());
    }

    private static boolean isWide(JsonNode bound) {
        return bound.isNumber() && !bound.canConvertToLong();
    }

    private Shape and(Shape other) {
        Set<Kind> both = EnumSet.noneOf(Kind.class);
        kinds.stream().filter(other.kinds::contains).forEach(both::add);
        return merge(other, both, Math.min(scale, other.scale), Shape::and);
    }

    private Shape or(Shape other) {
        Set<Kind> either = EnumSet.noneOf(Kind.class);
        either.addAll(kinds);
        either.addAll(other.kinds);
        return merge(other, either, Math.max(scale, other.scale), Shape::or);
    }

    private Shape merge(Shape other, Set<Kind> mergedKinds, int mergedScale, BinaryOperator<Shape> parts) {
        Budget.current().spend((long) Budget.VISIT * (4 + fields.size() + other.fields.size()));
        Map<String, Shape> all = fields.isEmpty() ? other.fields : fields;
        if (!fields.isEmpty() && !other.fields.isEmpty()) {
            all = new LinkedHashMap<>(fields);
            for (Map.Entry<String, Shape> field : other.fields.entrySet()) {
                all.merge(field.getKey(), field.getValue(), parts);
            }
        }
        Budget.current().hold(BYTES);
        Shape elements = items == null ? other.items : other.items == null ? items : parts.apply(items, other.items);
        return new Shape(mergedKinds, mergedScale, wide || other.wide, all, open || other.open, elements);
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
