package dev.pjs.frame.merge;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.TextBuffer;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Copies a {@link ReceivedValue} out as JSON or as a tree, without recursion.
 */
public final class Snapshots {
    private Snapshots() {}

    /** The value's JSON, with every name, string and number as the frames spelled it. */
    public static Document document(ReceivedValue top) {
        TextBuffer out = new TextBuffer(top.source.size());
        ReceivedValue received = top;
        while (true) {
            if (received != top && received.source.isMember()) {
                out.put(received.source.label());
            }
            ReceivedValue child = received.firstChild();
            if (!received.isExpanded()) {
                putLeaf(received, out);
            } else if (child == null) {
                putEnd(received, out.put(received.source.isObject() ? '{' : '['));
            } else {
                out.put(received.source.isObject() ? '{' : '[');
                received = child;
                continue;
            }
            while (received != top && received.nextSibling() == null) {
                received = Objects.requireNonNull(received.parent);
                putEnd(received, out);
            }
            if (received == top) {
                return Document.of(out.toByteArray(), Wire.FRAME_LIMITS);
            }
            out.put(',');
            received = Objects.requireNonNull(received.nextSibling());
        }
    }

    private static void putLeaf(ReceivedValue received, TextBuffer out) {
        if (received.pieces == null) {
            out.put(received.source.toByteArray());
            return;
        }
        out.put('"');
        received.pieces.forEach(piece -> out.put(piece.toByteArray(), 1, piece.size() - 1));
        out.put('"');
    }

    /** Writes what follows a container's last child. */
    private static void putEnd(ReceivedValue container, TextBuffer out) {
        boolean isFirst = container.firstChild() == null;
        for (ReceivedValue.Run run : container.runs()) {
            Node array = run.first().parent();
            (isFirst ? out : out.put(','))
                    .put(array.toByteArray(), run.first().start() - array.start(), array.size() - 1);
            isFirst = false;
        }
        out.put(container.source.isObject() ? '}' : ']');
    }

    /** The value as a tree that shares all that has not changed with the trees given before. */
    public static JsonData snapshot(ReceivedValue top) {
        // Containers come before their children in this list, so going through it backwards finishes children first.
        List<ReceivedValue> stale = new ArrayList<>();
        Deque<ReceivedValue> waiting = new ArrayDeque<>(List.of(top));
        while (!waiting.isEmpty()) {
            ReceivedValue received = waiting.pop();
            if (received.snapshot == null) {
                stale.add(received);
                received.isChanged = false;
                received.reachAll();
                for (ReceivedValue child = received.firstChild(); child != null; child = child.nextSibling()) {
                    waiting.push(child);
                }
            }
        }
        for (int i = stale.size() - 1; i >= 0; i--) {
            stale.get(i).snapshot = build(stale.get(i));
        }
        return Objects.requireNonNull(top.snapshot);
    }

    private static JsonData build(ReceivedValue received) {
        if (!received.isExpanded()) {
            return JsonData.of(
                    received.pieces == null
                            ? received.source
                            : document(received).root());
        }
        Map<String, JsonData> members = new LinkedHashMap<>();
        List<JsonData> elements = new ArrayList<>();
        for (ReceivedValue child = received.firstChild(); child != null; child = child.nextSibling()) {
            JsonData value = Objects.requireNonNull(child.snapshot);
            if (received.source.isObject()) {
                members.put(child.source.name(), value);
            } else {
                elements.add(value);
            }
        }
        return received.source.isObject() ? new JsonObject(members) : new JsonArray(elements);
    }
}
