package dev.pjs.document;

import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonBoolean;
import dev.pjs.document.JsonData.JsonNull;
import dev.pjs.document.JsonData.JsonNumber;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.document.JsonData.JsonString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns nodes into {@link JsonData} and that into text, with stacks of its own so that depth cannot overflow. */
final class JsonTrees {
    private JsonTrees() {}

    static JsonData read(Node top) {
        Deque<Unfinished> open = new ArrayDeque<>();
        Node node = top;
        while (true) {
            for (Node child = node.firstChild(); child != null; child = node.firstChild()) {
                open.push(new Unfinished());
                node = child;
            }
            JsonData value = leaf(node);
            while (true) {
                if (open.isEmpty()) {
                    return value;
                }
                open.element().add(node, value);
                Node next = node.next();
                if (next != null) {
                    node = next;
                    break;
                }
                node = node.parent();
                value = open.pop().finish(node);
            }
        }
    }

    private static JsonData leaf(Node node) {
        return switch (node.kind()) {
            case OBJECT -> new JsonObject(Map.of());
            case ARRAY -> new JsonArray(List.of());
            case STRING -> new JsonString(node.text());
            case NUMBER -> new JsonNumber(node.toString());
            case BOOLEAN -> new JsonBoolean(node.size() == "true".length());
            case NULL -> new JsonNull();
        };
    }

    private static final class Unfinished {
        private final Map<String, JsonData> members = new LinkedHashMap<>();
        private final List<JsonData> elements = new ArrayList<>();

        void add(Node node, JsonData value) {
            if (node.isMember()) {
                members.put(node.name(), value);
            } else {
                elements.add(value);
            }
        }

        JsonData finish(Node container) {
            return container.isObject() ? new JsonObject(members) : new JsonArray(elements);
        }
    }

    static String write(JsonData top) {
        record Open(@Nullable Iterator<String> names, Iterator<JsonData> values) {}
        StringBuilder json = new StringBuilder();
        Deque<Open> open = new ArrayDeque<>();
        JsonData value = top;
        while (true) {
            boolean first = true;
            if (value instanceof JsonObject object) {
                json.append('{');
                open.push(new Open(
                        object.members().keySet().iterator(),
                        object.members().values().iterator()));
            } else if (value instanceof JsonArray array) {
                json.append('[');
                open.push(new Open(null, array.elements().iterator()));
            } else {
                json.append(value);
                first = false;
            }
            while (!open.isEmpty() && !open.element().values().hasNext()) {
                json.append(open.pop().names() == null ? ']' : '}');
                first = false;
            }
            if (open.isEmpty()) {
                return json.toString();
            }
            json.append(first ? "" : ",");
            Iterator<String> names = open.element().names();
            if (names != null) {
                JsonStrings.appendQuoted(json, names.next()).append(':');
            }
            value = open.element().values().next();
        }
    }
}
