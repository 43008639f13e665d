package dev.pjs.document;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value as an immutable tree, for reading what has been received. Members keep their order and numbers their
 * spelling, and both count for equality. {@code toString()} gives minified JSON on one line.
 */
public sealed interface JsonData {

    /** Reads a JSON text, as {@link Document#of(String)} does. */
    static JsonData parse(String json) {
        return of(Document.of(json).root());
    }

    /** Decodes a value of a document. Of duplicate names, the first position and the last value count. */
    static JsonData of(Node node) {
        return JsonTrees.read(node);
    }

    /** The value at a JSON Pointer, if there is one. */
    default Optional<JsonData> at(String pointer) {
        JsonData value = this;
        for (String token : JsonPointer.of(pointer).tokens()) {
            if (value instanceof JsonObject object) {
                value = object.members().get(token);
            } else if (value instanceof JsonArray array) {
                int index = JsonPointer.index(token);
                value = index >= 0 && index < array.elements().size()
                        ? array.elements().get(index)
                        : null;
            } else {
                return Optional.empty();
            }
        }
        return Optional.ofNullable(value);
    }

    /** An object, with its members in order. */
    record JsonObject(Map<String, JsonData> members) implements JsonData {
        public JsonObject {
            members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
        }

        // Containers compare by their text, because the generated methods would recurse and ignore order.
        @Override
        public boolean equals(@Nullable Object other) {
            return this == other || (other instanceof JsonObject && toString().equals(other.toString()));
        }

        @Override
        public int hashCode() {
            return toString().hashCode();
        }

        @Override
        public String toString() {
            return JsonTrees.write(this);
        }
    }

    /** An array. */
    record JsonArray(List<JsonData> elements) implements JsonData {
        public JsonArray {
            elements = List.copyOf(elements);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other || (other instanceof JsonArray && toString().equals(other.toString()));
        }

        @Override
        public int hashCode() {
            return toString().hashCode();
        }

        @Override
        public String toString() {
            return JsonTrees.write(this);
        }
    }

    /** A string. */
    record JsonString(String value) implements JsonData {
        public JsonString {
            Objects.requireNonNull(value, "value");
        }

        @Override
        public String toString() {
            return JsonStrings.quote(value);
        }
    }

    /** A number as it was spelled, such as {@code 19.90} or {@code 1e400}. */
    record JsonNumber(String text) implements JsonData {
        private static final Pattern SYNTAX = Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");

        public JsonNumber {
            if (!SYNTAX.matcher(text).matches()) {
                throw new IllegalArgumentException(JsonStrings.quote(text) + " is not a JSON number");
            }
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** {@code true} or {@code false}. */
    record JsonBoolean(boolean value) implements JsonData {
        @Override
        public String toString() {
            return String.valueOf(value);
        }
    }

    /** {@code null}. */
    record JsonNull() implements JsonData {
        @Override
        public String toString() {
            return "null";
        }
    }
}
