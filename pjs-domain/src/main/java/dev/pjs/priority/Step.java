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

    boolean picks(Node child) {
        if (child.isMember()) {
            return name == null ? form == Form.WILDCARD : child.hasName(name);
        }
        return child.index() >= from && child.index() < to;
    }

    boolean isExact() {
        return !anyDepth && (form == Form.NAME || form == Form.INDEX);
    }
}
