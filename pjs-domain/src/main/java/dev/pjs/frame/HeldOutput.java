package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.document.Node;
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
        TextBuffer out = new TextBuffer(top.source.size());
        Held held = top;
        while (true) {
            if (held != top && held.source.isMember()) {
                out.put(held.source.label());
            }
            Held child = held.firstChild();
            if (!held.isExpanded()) {
                putLeaf(held, out);
            } else if (child == null) {
                putEnd(held, out.put(held.source.isObject() ? '{' : '['));
            } else {
                out.put(held.source.isObject() ? '{' : '[');
                held = child;
                continue;
            }
            while (held != top && held.nextSibling() == null) {
                held = Objects.requireNonNull(held.parent);
                putEnd(held, out);
            }
            if (held == top) {
                return Document.of(out.toByteArray(), Frame.WIDEST);
            }
            out.put(',');
            held = Objects.requireNonNull(held.nextSibling());
        }
    }

    private static void putLeaf(Held held, TextBuffer out) {
        if (held.pieces == null) {
            out.put(held.source.toByteArray());
            return;
        }
        out.put('"');
        held.pieces.forEach(piece -> out.put(piece.toByteArray(), 1, piece.size() - 1));
        out.put('"');
    }

    /** Writes what follows a container's last child. */
    private static void putEnd(Held container, TextBuffer out) {
        boolean isFirst = container.firstChild() == null;
        for (Node run : container.runs()) {
            Node array = run.parent();
            (isFirst ? out : out.put(',')).put(array.toByteArray(), run.start() - array.start(), array.size() - 1);
            isFirst = false;
        }
        out.put(container.source.isObject() ? '}' : ']');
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
                held.isChanged = false;
                held.reachAll();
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
            return JsonData.of(
                    held.pieces == null ? held.source : document(held).root());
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
