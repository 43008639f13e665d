package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonObject;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gives out what is held, as JSON or as a tree, without recursion. */
final class HeldOutput {
    private HeldOutput() {}

    /** The value's JSON, with every name, string and number as the frames spelled it. */
    static Document document(Held top) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Held held = top;
        while (true) {
            if (held != top) {
                out.writeBytes(held.source.label());
            }
            Held child = held.firstChild();
            if (child != null) {
                out.write(held.source.isObject() ? '{' : '[');
                held = child;
                continue;
            }
            out.writeBytes(leaf(held));
            while (held != top && held.nextSibling() == null) {
                held = Objects.requireNonNull(held.parent);
                out.write(held.source.isObject() ? '}' : ']');
            }
            if (held == top) {
                return Document.of(out.toByteArray(), Frame.WIDEST);
            }
            out.write(',');
            held = Objects.requireNonNull(held.nextSibling());
        }
    }

    private static byte[] leaf(Held held) {
        if (held.text == null) {
            return held.source.toByteArray();
        }
        byte[] string = new byte[held.text.size() + 2];
        System.arraycopy(held.text.toByteArray(), 0, string, 1, string.length - 2);
        string[0] = string[string.length - 1] = '"';
        return string;
    }

    /** The value as a tree that shares all that has not changed with the trees given before. */
    static JsonData snapshot(Held top) {
        // Containers come before their children in this list, so going through it backwards finishes children first.
        List<Held> stale = new ArrayList<>();
        Deque<Held> waiting = new ArrayDeque<>(List.of(top));
        while (!waiting.isEmpty()) {
            Held held = waiting.pop();
            if (held.snapshot == null) {
                stale.add(held);
                for (Held child = held.firstChild(); child != null; child = child.nextSibling()) {
                    waiting.push(child);
                }
            }
        }
        for (int i = stale.size() - 1; i >= 0; i--) {
            stale.get(i).snapshot = build(stale.get(i));
        }
        return Objects.requireNonNull(top.snapshot);
    }

    private static JsonData build(Held held) {
        if (!held.isExpanded()) {
            return JsonData.of(held.text == null ? held.source : document(held).root());
        }
        Map<String, JsonData> members = new LinkedHashMap<>();
        List<JsonData> elements = new ArrayList<>();
        for (Held child = held.firstChild(); child != null; child = child.nextSibling()) {
            JsonData value = Objects.requireNonNull(child.snapshot);
            if (held.source.isObject()) {
                members.put(child.source.name(), value);
            } else {
                elements.add(value);
            }
        }
        return held.source.isObject() ? new JsonObject(members) : new JsonArray(elements);
    }
}
