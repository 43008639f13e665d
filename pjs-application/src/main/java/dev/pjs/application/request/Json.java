package dev.pjs.application.request;

import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonBoolean;
import dev.pjs.document.JsonData.JsonNumber;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.internal.Internal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the small JSON objects of responses and events. */
@Internal
public final class Json {
    private final Map<String, JsonData> members = new LinkedHashMap<>();

    private Json() {}

    /** An empty object. */
    public static Json object() {
        return new Json();
    }

    /**
     * Adds a member. Numbers, booleans, lists and {@code Json} objects keep their type; any other value becomes a
     * string.
     */
    public Json with(String name, Object value) {
        members.put(name, dataOf(value));
        return this;
    }

    private static JsonData dataOf(Object value) {
        if (value instanceof Json object) {
            return new JsonObject(object.members);
        } else if (value instanceof List<?> list) {
            return new JsonArray(list.stream().map(Json::dataOf).toList());
        } else if (value instanceof Boolean flag) {
            return new JsonBoolean(flag);
        }
        return value instanceof Number ? new JsonNumber(value.toString()) : new JsonString(value.toString());
    }

    /** The object as minified JSON. */
    @Override
    public String toString() {
        return dataOf(this).toString();
    }
}
