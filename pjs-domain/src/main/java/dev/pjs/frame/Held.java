package dev.pjs.frame;

import dev.pjs.document.JsonData;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value that the receiver holds. It stays a range of the frame that brought it until something reaches inside it, so
 * most values are never decoded.
 */
final class Held {
    /** The value as it first arrived, with its name. */
    final Node source;

    final @Nullable Held parent;

    /** Whether {@code done} has named it. */
    boolean done;

    /** The final length of an array, if the skeleton gave it, or -1. */
    int announcedLength = -1;

    /** The value as a tree, until it or anything inside it changes. */
    @Nullable
    JsonData snapshot;

    /** The JSON text of a string that came open, without its quotes. */
    @Nullable
    ByteArrayOutputStream text;

    // The children form a ring, so that a member can be put before another in constant time.
    private @Nullable Held first;
    private Held next = this;
    private Held previous = this;
    private @Nullable Map<String, Held> members;
    private @Nullable List<Held> elements;

    Held(Node source, @Nullable Held parent) {
        this.source = source;
        this.parent = parent;
    }

    /** Whether its children are {@code Held} too. Until then, {@link #source} is all of it. */
    boolean isExpanded() {
        return members != null || elements != null;
    }

    /** Whether more may come, unless an ancestor is done (D1). */
    boolean canGrow() {
        return !done && (source.isContainer() || text != null);
    }

    Map<String, Held> members() {
        if (members == null) {
            members = new HashMap<>();
            distinctMembers(source).forEach((name, member) -> addMember(name, member, null));
        }
        return members;
    }

    List<Held> elements() {
        if (elements == null) {
            elements = new ArrayList<>();
            source.children().forEach(this::addElement);
        }
        return elements;
    }

    @Nullable
    Held child(String token) {
        if (source.isObject()) {
            return members().get(token);
        }
        int index = source.isArray() ? JsonPointer.index(token) : -1;
        return index >= 0 && index < elements().size() ? elements().get(index) : null;
    }

    /** Adds a member directly before another, or at the end (M3). */
    void addMember(String name, Node value, @Nullable Held before) {
        members().put(name, link(value, before));
    }

    void addElement(Node value) {
        elements().add(link(value, null));
    }

    @Nullable
    Held firstChild() {
        return first;
    }

    @Nullable
    Held nextSibling() {
        return parent == null || next == parent.first ? null : next;
    }

    /** Whether this comes before a sibling. Looks only a little way, so that merging stays linear. */
    boolean isShortlyBefore(Held sibling) {
        Held later = nextSibling();
        for (int steps = 0; later != null && later != sibling && steps < 64; steps++) {
            later = later.nextSibling();
        }
        return later == sibling;
    }

    /** Drops the snapshots that contain this value. */
    void changed() {
        for (Held held = this; held != null; held = held.parent) {
            held.snapshot = null;
        }
    }

    /** An object's members by name: of duplicates, the first position and the last value (D4). */
    static Map<String, Node> distinctMembers(Node object) {
        Map<String, Node> distinct = new LinkedHashMap<>();
        object.children().forEach(member -> distinct.put(member.name(), member));
        return distinct;
    }

    private Held link(Node value, @Nullable Held before) {
        Held child = new Held(value, this);
        Held successor = before != null ? before : first;
        if (successor != null) {
            child.next = successor;
            child.previous = successor.previous;
            successor.previous.next = child;
            successor.previous = child;
        }
        if (first == null || first == before) {
            first = child;
        }
        return child;
    }
}
