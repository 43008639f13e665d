package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/**
 * One member of an {@link ObjectEdit} (E2).
 *
 * @param node the member in the new version, or in the old one if it is removed
 * @param edit the change to its value, if there is one
 * @param priority the highest of the sections that it changes, once {@link Sections} has ranked them
 */
record MemberEdit(Node node, Action action, @Nullable Edit edit, int priority) {
    /** What happens to the member's position. */
    enum Action {
        STAY,
        ADD,
        MOVE,
        REMOVE
    }

    MemberEdit(Node node, Action action, @Nullable Edit edit) {
        this(node, action, edit, 0);
    }

    /** The member named with {@code []}, only to say where others go. */
    static MemberEdit anchor(Node node) {
        return new MemberEdit(node, Action.STAY, null);
    }

    boolean isAnchor() {
        return action == Action.STAY && edit == null;
    }

    MemberEdit with(@Nullable Edit other) {
        return new MemberEdit(node, action, other, priority);
    }

    /** Its length with its name and a comma. */
    long size() {
        long value = edit == null ? 2 : edit.size();
        return anchorSize() - 2 + (action == Action.REMOVE ? 10 : action == Action.MOVE ? value + 9 : value);
    }

    /** The length of its {@link #anchor}, with a comma. */
    int anchorSize() {
        return node.start() - node.entryStart() + 3;
    }

    void writeTo(EditOutput out) {
        out.put(node, node.entryStart(), node.start());
        if (action == Action.REMOVE) {
            out.put("[\"remove\"]");
            return;
        }
        out.put(action == Action.MOVE ? "[\"move\"," : "");
        (edit == null ? out.put("[]") : out.put(edit)).put(action == Action.MOVE ? "]" : "");
    }
}
