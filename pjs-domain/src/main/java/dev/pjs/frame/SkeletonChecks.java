package dev.pjs.frame;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A receiver's checks on a skeleton and on what it promises (F6). */
final class SkeletonChecks {
    private SkeletonChecks() {}

    static Node dataOf(Frame frame, Fields fields) {
        int version = fields.count("v");
        if (version != 1) {
            throw new ProtocolException("F6", "expected version 1 of the protocol, found " + version);
        } else if (!frame.priority().equals(Priority.MAX)) {
            throw new ProtocolException("F6", "a skeleton has priority 255");
        }
        Node data = fields.get("data");
        if (data.isContainer() && data.size() > Skeleton.MOST_BYTES) {
            throw new ProtocolException("F6", "a skeleton has at most " + Skeleton.MOST_BYTES + " bytes of data");
        }
        Node node = data.isContainer() ? data : null;
        while (node != null && node.start() < data.end()) {
            if (!node.isObject() && !(node.isArray() && !node.hasChildren())) {
                throw new ProtocolException("F6", "a skeleton holds only objects and empty arrays");
            }
            node = node.hasChildren() ? node.firstChild() : node.following();
        }
        return data;
    }

    static Map<JsonPointer, Integer> lengthsOf(Fields fields) {
        Map<JsonPointer, Integer> lengths = new LinkedHashMap<>();
        Node field = fields.find("lengths");
        if (field == null) {
            return lengths;
        } else if (!field.isObject()) {
            throw Fields.wrong("lengths", "an object");
        }
        for (Node length : field.children()) {
            lengths.put(Fields.pointerOf(length.name(), "lengths"), Fields.countOf(length, "lengths"));
        }
        return lengths;
    }

    /** Refuses a document that is called whole while an array is shorter than announced. */
    static void checkLengths(Held root) {
        Deque<Held> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            Held held = waiting.pop();
            if (held.announcedLength >= 0 && held.length() != held.announcedLength) {
                throw new ProtocolException(
                        "F6", "an array ends with " + held.length() + " of its " + held.announcedLength + " elements");
            }
            // A skeleton's arrays are empty, so announced ones lie under objects alone.
            for (Held child = held.source.isObject() ? held.firstChild() : null;
                    child != null;
                    child = child.nextSibling()) {
                waiting.push(child);
            }
        }
    }
}
