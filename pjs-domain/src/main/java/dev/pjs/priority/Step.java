package dev.pjs.priority;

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

    /** Whether it picks the member with that name or, if there is no name, the element with that index. */
    boolean picks(@Nullable String member, int index) {
        if (member != null) {
            return name == null ? form == Form.WILDCARD : name.equals(member);
        }
        return index >= from && index < to;
    }

    boolean isExact() {
        return !anyDepth && (form == Form.NAME || form == Form.INDEX);
    }
}
