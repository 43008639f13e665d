package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.JsonPointer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a schema says about the type of its values, as far as is needed to choose columns for a record format. Where
 * branches differ, it is the type that holds the values of them all.
 *
 * @param kinds the JSON types that a value may have, apart from null
 * @param format the logical type of every string, if they have one
 * @param items null if nothing is said about them
 * @param hinted whether listing fields or items is taken to imply the kind, as schemas often leave it out
 */
record InferredType(
        Set<Kind> kinds,
        NumberBounds numbers,
        @Nullable Logical format,
        Map<String, InferredType> fields,
        Others others,
        @Nullable InferredType items,
        boolean hinted) {

    enum Kind {
        BOOLEAN,
        NUMBER,
        STRING,
        ARRAY,
        OBJECT
    }

    /** What the schema says about members other than its fields. */
    enum Others {
        FORBIDDEN,
        UNMENTIONED,
        DECLARED
    }

    private static final InferredType ANY = new InferredType(
            EnumSet.allOf(Kind.class), NumberBounds.ANY, null, Map.of(), Others.UNMENTIONED, null, false);
    private static final InferredType NOTHING = only(Set.of(), NumberBounds.NONE);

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
        for (String keyword : List.of("dependentSchemas", "dependencies")) {
            for (Subschema dependent : schema.get(keyword).children()) {
                inferred = inferred.and(of(dependent, ancestors).or(ANY));
            }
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
        InferredType items = tuple ? ANY : json.has("items") ? of(schema.get("items"), ancestors) : null;
        InferredType inferred = new InferredType(
                ANY.kinds,
                NumberBounds.of(json),
                StringFormats.typeOf(json),
                fields,
                others(json),
                items,
                !fields.isEmpty() || items != null);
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

    private static Others others(JsonNode schema) {
        JsonNode additional = schema.path("additionalProperties");
        if (schema.has("patternProperties") || (additional.isObject() && !additional.isEmpty())) {
            return Others.DECLARED;
        }
        return additional.asBoolean(true) ? Others.UNMENTIONED : Others.FORBIDDEN;
    }

    private static InferredType named(String type) {
        return switch (type) {
            case "null" -> NOTHING;
            case "integer" -> only(Set.of(Kind.NUMBER), NumberBounds.INTEGERS);
            case "number" -> only(Set.of(Kind.NUMBER), NumberBounds.ANY);
            default -> only(Set.of(Kind.valueOf(type.toUpperCase(Locale.ROOT))), NumberBounds.NONE);
        };
    }

    private static InferredType like(JsonNode value) {
        return value.isNumber()
                ? only(Set.of(Kind.NUMBER), NumberBounds.like(value))
                : named(value.getNodeType().name().toLowerCase(Locale.ROOT));
    }

    private static InferredType only(Set<Kind> kinds, NumberBounds numbers) {
        return new InferredType(kinds, numbers, null, Map.of(), Others.UNMENTIONED, null, false);
    }

    private InferredType and(InferredType other) {
        charge(other);
        Set<Kind> both = EnumSet.noneOf(Kind.class);
        kinds.stream().filter(other.kinds::contains).forEach(both::add);
        Map<String, InferredType> all = fields.isEmpty() ? other.fields : fields;
        if (!fields.isEmpty() && !other.fields.isEmpty()) {
            all = new LinkedHashMap<>(fields);
            for (Map.Entry<String, InferredType> field : other.fields.entrySet()) {
                all.merge(field.getKey(), field.getValue(), InferredType::and);
            }
        }
        return new InferredType(
                both,
                numbers.and(other.numbers),
                format != null ? format : other.format,
                all,
                others == Others.UNMENTIONED || other.others == Others.DECLARED ? other.others : others,
                items == null ? other.items : other.items == null ? items : items.and(other.items),
                hinted || other.hinted);
    }

    private InferredType or(InferredType other) {
        charge(other);
        Set<Kind> either = EnumSet.noneOf(Kind.class);
        either.addAll(kinds);
        either.addAll(other.kinds);
        Map<String, InferredType> all = new LinkedHashMap<>();
        fields.forEach((name, type) -> all.put(name, type.orAbsent(other.fields.get(name), other.allowsOthers())));
        other.fields.forEach((name, type) -> all.computeIfAbsent(name, absent -> type.orAbsent(null, allowsOthers())));
        InferredType elements = items != null
                ? items.orAbsent(other.items, other.kinds.contains(Kind.ARRAY))
                : other.items == null ? null : other.items.orAbsent(null, kinds.contains(Kind.ARRAY));
        return new InferredType(
                either,
                numbers.or(other.numbers),
                !kinds.contains(Kind.STRING)
                        ? other.format
                        : !other.kinds.contains(Kind.STRING) || format == other.format ? format : null,
                all.isEmpty() ? Map.of() : all,
                others == Others.DECLARED || other.others == Others.DECLARED
                        ? Others.DECLARED
                        : allowsOthers() || other.allowsOthers() ? Others.UNMENTIONED : Others.FORBIDDEN,
                elements,
                keepsHintBeside(other) || other.keepsHintBeside(this));
    }

    /** A branch that leaves out its type still implies it, unless the other branch names scalar types. */
    private boolean keepsHintBeside(InferredType other) {
        return hinted
                && kinds.equals(ANY.kinds)
                && (other.kinds.equals(ANY.kinds)
                        || Set.of(Kind.OBJECT, Kind.ARRAY).containsAll(other.kinds));
    }

    /** Joins a member's type with that in another branch, which may not list it and may then allow anything there. */
    private InferredType orAbsent(@Nullable InferredType other, boolean anythingIfAbsent) {
        if (other != null) {
            return or(other);
        } else if (!anythingIfAbsent) {
            return this;
        }
        InferredType any = or(ANY);
        return new InferredType(any.kinds, any.numbers, null, any.fields, any.others, any.items, false);
    }

    private boolean allowsOthers() {
        return kinds.contains(Kind.OBJECT) && others != Others.FORBIDDEN;
    }

    private void charge(InferredType other) {
        WorkBudget.current().spend((long) WorkBudget.STEPS_PER_VISIT * (4 + fields.size() + other.fields.size()));
        WorkBudget.current().allocate(BYTES_PER_INSTANCE);
    }

    /** The type at a pointer, or any type if the schema does not say. */
    InferredType at(JsonPointer pointer) {
        InferredType type = this;
        for (String token : pointer.tokens()) {
            type = type.fields.getOrDefault(token, type.items != null ? type.items : ANY);
        }
        return type;
    }

    /** The record type. {@code path} is where it lies within the record, for warnings. */
    RecordType type(boolean logicalTypes, String path, Consumer<String> warnings) {
        Kind kind = kinds.size() == 1 ? kinds.iterator().next() : implied();
        if (kind == null) {
            return Scalar.JSON;
        }
        return switch (kind) {
            case BOOLEAN -> Scalar.BOOLEAN;
            case STRING -> logicalTypes && format != null ? format : Scalar.STRING;
            case NUMBER -> numbers.type(logicalTypes);
            case ARRAY -> new ListOf(items == null ? Scalar.JSON : items.type(logicalTypes, path + "/*", warnings));
            case OBJECT -> fields.isEmpty() ? Scalar.JSON : struct(logicalTypes, path, warnings);
        };
    }

    private RecordType struct(boolean logicalTypes, String path, Consumer<String> warnings) {
        if (others == Others.DECLARED) {
            warnings.accept((path.isEmpty() || path.equals("/*") ? "each record" : "field " + path)
                    + " is kept as JSON text, not as columns, because the schema declares members beside its properties;"
                    + " list them all under properties, without patternProperties or additionalProperties");
            return Scalar.JSON;
        }
        List<Field> columns = new ArrayList<>();
        fields.forEach(
                (name, field) -> columns.add(new Field(name, field.type(logicalTypes, path + '/' + name, warnings))));
        return new Struct(columns);
    }

    private @Nullable Kind implied() {
        if (!hinted || kinds.size() < ANY.kinds.size() || fields.isEmpty() == (items == null)) {
            return null;
        }
        return items == null ? Kind.OBJECT : Kind.ARRAY;
    }
}
