package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import java.util.Arrays;

/** Where some consecutive members or elements of a container lie, so that any can be compared without making a node. */
final class Children {
    final RawText text;
    final int count;

    /** The position in the container of child 0. */
    final int firstPosition;

    private final Node container;

    /** Where each child's entry starts, and where one after the last would. */
    private final int[] entries;

    /** Where each child's value starts. In an array, that is where its entry does. */
    private final int[] values;

    /** All the children of a container. */
    Children(RawText text, Node container) {
        this(text, container, 0, container.start() + 1, container.end() - 1);
    }

    /** The children whose entries start in a range. */
    Children(RawText text, Node container, int firstPosition, int from, int to) {
        this.text = text;
        this.container = container;
        this.firstPosition = firstPosition;
        boolean named = container.isObject();
        int[] entryStarts = new int[16];
        int[] valueStarts = named ? new int[16] : entryStarts;
        int found = 0;
        int at = from;
        for (; at < to; found++) {
            if (found + 1 == entryStarts.length) {
                Budget.require(found < Budget.MAX_ENTRIES - 1, DiffAbandoned.Reason.TOO_COSTLY);
                entryStarts = Arrays.copyOf(entryStarts, 2 * entryStarts.length);
                valueStarts = named ? Arrays.copyOf(valueStarts, entryStarts.length) : entryStarts;
            }
            entryStarts[found] = at;
            valueStarts[found] = named ? text.nameEnd(at) + 1 : at;
            at = text.valueEnd(valueStarts[found]) + 1;
        }
        entryStarts[found] = at;
        this.count = found;
        this.entries = entryStarts;
        this.values = valueStarts;
    }

    int start(int child) {
        return values[child];
    }

    int end(int child) {
        return entries[child + 1] - 1;
    }

    /** The length of the children from one up to another, each with a comma. */
    int bytes(int from, int to) {
        return entries[to] - entries[from];
    }

    boolean isContainer(int child) {
        return (text.at(values[child]) | 0x20) == '{'; // '[' differs from '{' in one bit
    }

    Node node(int child) {
        return RawText.child(container, firstPosition + child, entries[child]);
    }

    boolean hasSameValue(int child, Children other, int otherChild) {
        return text.equal(start(child), end(child), other.text, other.start(otherChild), other.end(otherChild));
    }

    /** Whether two members have the same name in the same spelling. */
    boolean hasSameLabel(int child, Children other, int otherChild) {
        return text.equal(
                entries[child], values[child], other.text, other.entries[otherChild], other.values[otherChild]);
    }
}
