package dev.pjs.frame;

import dev.pjs.document.JsonData;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value that the receiver holds. It stays a range of the frame that brought it until something reaches inside it, so
 * most values are never decoded.
 */
final class Held {
    /** An object of at most this many members is searched, and gets no map. */
    private static final int NARROW = 8;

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

    /** Whether it has changed since its last snapshot. If so, so have its ancestors. */
    boolean isChanged;

    /** The pieces of a string that came open, of which {@link #source} is the first. */
    @Nullable
    List<Node> pieces;

    // The children form a ring, so that a member can be put before another in constant time.
    private @Nullable Held first;
    private Held next = this;
    private Held previous = this;

    /** How many members or elements it has, or -1 while {@link #source} is all of it. */
    private int length = -1;

    private @Nullable Map<String, Held> wideMembers;
    private @Nullable Elements elements;

    /**
     * The elements of an array: those that something has reached, and then runs that are still ranges of frames. A run is
     * known by its first element, and goes on to the end of the array that has it.
     */
    private record Elements(List<Held> reached, Deque<Node> runs) {}

    Held(Node source, @Nullable Held parent) {
        this.source = source;
        this.parent = parent;
    }

    /** Whether something has reached inside it. Until then, {@link #source} is all of it. */
    boolean isExpanded() {
        return length >= 0;
    }

    /** Whether more may come, unless an ancestor is done (D1). */
    boolean canGrow() {
        return !done && (source.isContainer() || pieces != null);
    }

    /** Whether {@code done} has named it or an ancestor (D2). */
    boolean isWithinDone() {
        Held held = this;
        while (held != null && !held.done) {
            held = held.parent;
        }
        return held != null;
    }

    /** How many members or elements this container has so far. */
    int length() {
        expand();
        return length;
    }

    @Nullable
    Held child(String token) {
        if (source.isObject()) {
            return member(token);
        }
        int index = source.isArray() ? JsonPointer.index(token) : -1;
        return index >= 0 && index < length() ? element(index) : null;
    }

    @Nullable
    Held member(String name) {
        expand();
        if (wideMembers == null && length > NARROW) {
            wideMembers = new HashMap<>();
            for (Held member = first; member != null; member = member.nextSibling()) {
                wideMembers.put(member.source.name(), member);
            }
        }
        if (wideMembers != null) {
            return wideMembers.get(name);
        }
        Held member = first;
        while (member != null && !member.source.hasName(name)) {
            member = member.nextSibling();
        }
        return member;
    }

    Held element(int index) {
        Elements all = elements();
        while (all.reached.size() <= index) {
            for (Node element = all.runs.remove(); element != null; element = element.next()) {
                all.reached.add(link(element, null));
            }
        }
        return all.reached.get(index);
    }

    /** The runs of elements that follow the last child, each by its first element. */
    Iterable<Node> runs() {
        return elements == null ? List.of() : elements.runs;
    }

    /** Makes a child of every element of an expanded array. */
    void reachAll() {
        if (elements != null && length > 0) {
            element(length - 1);
        }
    }

    /** Adds a member directly before another, or at the end (M3). */
    void addMember(Node value, @Nullable Held before) {
        expand();
        Held member = link(value, before);
        length++;
        if (wideMembers != null) {
            wideMembers.put(value.name(), member);
        }
    }

    /** Adds an element and all that follow it. */
    void addElements(Node from) {
        elements().runs.add(from);
        length += from.parent().childCount() - from.index();
    }

    private Elements elements() {
        expand();
        return Objects.requireNonNull(elements);
    }

    private void expand() {
        if (isExpanded()) {
            return;
        }
        length = 0;
        if (source.isObject()) {
            distinctMembers(source).forEach(member -> addMember(member, null));
            return;
        }
        elements = new Elements(new ArrayList<>(), new ArrayDeque<>(1));
        Node element = source.firstChild();
        if (element != null) {
            addElements(element);
        }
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
        for (Held held = this; held != null && !held.isChanged; held = held.parent) {
            held.snapshot = null;
            held.isChanged = true;
        }
    }

    /** An object's members: of duplicates, the first position and the last value (D4). */
    static Iterable<Node> distinctMembers(Node object) {
        if (!object.hasDuplicateNames()) {
            return object.children();
        }
        Map<String, Node> distinct = new LinkedHashMap<>();
        object.children().forEach(member -> distinct.put(member.name(), member));
        return distinct.values();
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
