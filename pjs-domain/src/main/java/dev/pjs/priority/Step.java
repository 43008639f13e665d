package dev.pjs.priority;

import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/**
 * One step of a selector: a test on a child.
 *
 * @param name the member that it picks, if it picks one by name
 * @param from the first element that it picks
 * @param to the element after the last one that it picks
 * @param anyDepth whether it looks at all descendants, not only at children
 */
record Step(Form form, @Nullable String name, int from, int to, boolean anyDepth) {
    enum Form {
        NAME,
        INDEX,
        SLICE,
        WILDCARD
    }

    /** The index is that of an element in its whole array, of which the document available may hold only a later part. */
    boolean picks(Node child, int index) {
        if (child.isMember()) {
            return name == null ? form == Form.WILDCARD : child.hasName(name);
        }
        return index >= from && index < to;
    }

    boolean isExact() {
        return !anyDepth && (form == Form.NAME || form == Form.INDEX);
    }
}
