package dev.pjs.frame.merge;

import dev.pjs.document.Node;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.internal.JavaScriptOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** Applies a patch's {@code pending} (D5): each container in its data is final, unless its bit is set. */
public final class PendingReader {
    /** The children of a container in the data that are yet to be visited, and the value that they were merged into. */
    private record Parent(ReceivedValue held, Iterator<Node> children, int at) {}

    private PendingReader() {}

    /** Marks what is final, once the data has been merged into the target. */
    public static void apply(String pending, ReceivedValue target, Node data, int at) {
        BitSet bits = decode(pending);
        Deque<Parent> parents = new ArrayDeque<>(List.of(parent(target, data, at)));
        int bit = 0;
        while (!parents.isEmpty()) {
            Parent parent = parents.element();
            Node child = parent.children.hasNext() ? parent.children.next() : null;
            if (child == null || (bit >= bits.length() && parent.held.finishRun(child))) {
                parents.pop();
            } else if (child.isContainer()) {
                ReceivedValue held = child.isMember()
                        ? Objects.requireNonNull(parent.held.member(child.name()))
                        : parent.held.element(parent.at + child.index());
                if (bits.get(bit++)) {
                    parents.push(parent(held, child, 0));
                } else {
                    held.done = true;
                }
            }
        }
        if (bit < bits.length()) {
            throw new ProtocolViolation("D5", "\"pending\" has more bits than the data has containers");
        }
    }

    private static Parent parent(ReceivedValue held, Node data, int at) {
        return new Parent(held, (data.isObject() ? containerMembers(data) : data.children()).iterator(), at);
    }

    private static List<Node> containerMembers(Node object) {
        List<Node> members = new ArrayList<>();
        for (Node member : ReceivedValue.distinctMembers(object)) {
            if (member.isContainer()) {
                members.add(member);
            }
        }
        members.sort(Comparator.comparingLong(member -> JavaScriptOrder.indexOf(member.name())));
        return members;
    }

    private static BitSet decode(String pending) {
        try {
            return BitSet.valueOf(Base64.getDecoder().decode(pending));
        } catch (IllegalArgumentException bad) {
            throw FrameFields.wrong("pending", "base64");
        }
    }
}
