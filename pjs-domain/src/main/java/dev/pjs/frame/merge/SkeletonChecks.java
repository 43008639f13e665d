package dev.pjs.frame.merge;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.Wire;
import dev.pjs.priority.Priority;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A receiver's checks on a skeleton and on what it promises (F6). */
public final class SkeletonChecks {
    private SkeletonChecks() {}

    public static Node dataOf(Priority priority, FrameFields fields) {
        int version = fields.count("v");
        if (version != 1) {
            throw new ProtocolViolation("F6", "expected version 1 of the protocol, found " + version);
        } else if (!priority.equals(Priority.MAX)) {
            throw new ProtocolViolation("F6", "a skeleton has priority 255");
        }
        Node data = fields.get("data");
        if (data.isContainer() && data.size() > Wire.MAX_SKELETON_BYTES) {
            throw new ProtocolViolation("F6", "a skeleton has at most " + Wire.MAX_SKELETON_BYTES + " bytes of data");
        }
        Node node = data.isContainer() ? data : null;
        while (node != null && node.start() < data.end()) {
            if (!node.isObject() && !(node.isArray() && !node.hasChildren())) {
                throw new ProtocolViolation("F6", "a skeleton holds only objects and empty arrays");
            }
            node = node.hasChildren() ? node.firstChild() : node.following();
        }
        return data;
    }

    public static Map<JsonPointer, Integer> lengthsOf(FrameFields fields) {
        Map<JsonPointer, Integer> lengths = new LinkedHashMap<>();
        Node field = fields.find("lengths");
        if (field == null) {
            return lengths;
        } else if (!field.isObject()) {
            throw FrameFields.wrong("lengths", "an object");
        }
        for (Node length : field.children()) {
            lengths.put(FrameFields.pointerOf(length.name(), "lengths"), FrameFields.countOf(length, "lengths"));
        }
        return lengths;
    }

    /** Refuses a document that is called whole while an array is shorter than announced. */
    public static void checkLengths(ReceivedValue root) {
        Deque<ReceivedValue> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            ReceivedValue received = waiting.pop();
            if (received.announcedLength >= 0 && received.length() != received.announcedLength) {
                throw new ProtocolViolation(
                        "F6",
                        "an array ends with " + received.length() + " of its " + received.announcedLength
                                + " elements");
            }
            // A skeleton's arrays are empty, so announced ones lie under objects alone.
            for (ReceivedValue child = received.source.isObject() ? received.firstChild() : null;
                    child != null;
                    child = child.nextSibling()) {
                waiting.push(child);
            }
        }
    }
}
