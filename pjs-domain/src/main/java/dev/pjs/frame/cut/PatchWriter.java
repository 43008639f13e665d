package dev.pjs.frame.cut;

import dev.pjs.document.Node;

/**
 * Composes one patch after another, in some encoding, from values that come in document order, each inside a
 * container that the receiver holds.
 */
public interface PatchWriter {
    boolean isEmpty();

    /** How many bytes, from this value's entry on, still fit in the patch. May be negative. */
    int room(Node value, SentSiblings ahead);

    /** The offset, at most the limit, up to which this value and its next neighbours fit in the patch. */
    int reach(Node first, SentSiblings ahead, int limit);

    /** Adds neighbours in one container, from the entry of the first up to an offset. */
    void add(Node first, int end, int nextIndex, SentSiblings ahead);

    /** Adds a container without its children, which may follow. */
    void open(Node container, SentSiblings ahead);

    /** Ends the patch, if it has begun. */
    void flush();
}
