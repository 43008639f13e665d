package dev.pjs.frame.merge;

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
public final class ReceivedValue {
    /** An object of at most this many members is searched, and gets no map. */
    private static final int MAX_UNINDEXED_MEMBERS = 8;

    /** The value as it first arrived, with its name. */
    public final Node source;

    final @Nullable ReceivedValue parent;

    /** Whether {@code done} has named it, or {@code pending} has left it out. */
    public boolean done;

    /** The final length of an array, if the skeleton gave it, or -1. */
    public int announcedLength = -1;

    /** The value as a tree, until it or anything inside it changes. */
    @Nullable
    public JsonData snapshot;

    /** Whether it has changed since its last snapshot. If so, so have its ancestors. */
    boolean isChanged;

    /** The pieces of a string that came open, of which {@link #source} is the first. */
    @Nullable
    public List<Node> pieces;

    // The children form a ring, so that a member can be put before another in constant time.
    private @Nullable ReceivedValue first;
    private ReceivedValue next = this;
    private ReceivedValue previous = this;

    /** How many members or elements it has, or -1 while {@link #source} is all of it. */
    private int length = -1;

    private @Nullable Map<String, ReceivedValue> membersByName;
    private @Nullable Elements elements;

    /**
     * The elements of an array: those that something has reached, and then runs that are still ranges of frames.
     */
    private record Elements(List<ReceivedValue> reached, Deque<Run> runs) {}

    /** An element of a frame and all that follow it in its array, and whether they are known to be final. */
    record Run(Node first, boolean done) {}

    public ReceivedValue(Node source, @Nullable ReceivedValue parent) {
        this.source = source;
        this.parent = parent;
    }

    /** Whether something has reached inside it. Until then, {@link #source} is all of it. */
    boolean isExpanded() {
        return length >= 0;
    }

    /** Whether more may come, unless an ancestor is done (D1). */
    public boolean canGrow() {
        return !done && (source.isContainer() || pieces != null);
    }

    /** Whether {@code done} has named it or an ancestor (D2). */
    boolean isWithinDone() {
        ReceivedValue received = this;
        while (received != null && !received.done) {
            received = received.parent;
        }
        return received != null;
    }

    /** How many members or elements this container has so far. */
    public int length() {
        expand();
        return length;
    }

    @Nullable
    public ReceivedValue child(String token) {
        if (source.isObject()) {
            return member(token);
        }
        int index = source.isArray() ? JsonPointer.index(token) : -1;
        return index >= 0 && index < length() ? element(index) : null;
    }

    @Nullable
    ReceivedValue member(String name) {
        expand();
        if (membersByName == null && length > MAX_UNINDEXED_MEMBERS) {
            membersByName = new HashMap<>();
            for (ReceivedValue member = first; member != null; member = member.nextSibling()) {
                membersByName.put(member.source.name(), member);
            }
        }
        if (membersByName != null) {
            return membersByName.get(name);
        }
        ReceivedValue member = first;
        while (member != null && !member.source.hasName(name)) {
            member = member.nextSibling();
        }
        return member;
    }

    ReceivedValue element(int index) {
        Elements all = elements();
        while (all.reached.size() <= index) {
            Run run = all.runs.remove();
            for (Node element = run.first; element != null; element = element.next()) {
                ReceivedValue child = link(element, null);
                child.done = run.done;
                all.reached.add(child);
            }
        }
        return all.reached.get(index);
    }

    /** If the last run begins with this value of a frame, makes all of that run final without reaching it, and says so. */
    boolean finishRun(Node value) {
        if (elements == null
                || elements.runs.isEmpty()
                || !elements.runs.getLast().first.equals(value)) {
            return false;
        }
        elements.runs.removeLast();
        elements.runs.add(new Run(value, true));
        return true;
    }

    /** The runs of elements that follow the last child. */
    Iterable<Run> runs() {
        return elements == null ? List.of() : elements.runs;
    }

    /** Makes a child of every element of an expanded array. */
    void reachAll() {
        if (elements != null && length > 0) {
            element(length - 1);
        }
    }

    /** Adds a member directly before another, or at the end (M3). */
    void addMember(Node value, @Nullable ReceivedValue before) {
        expand();
        ReceivedValue member = link(value, before);
        length++;
        if (membersByName != null) {
            membersByName.put(value.name(), member);
        }
    }

    /** Adds an element and all that follow it. */
    void addElements(Node from) {
        elements().runs.add(new Run(from, false));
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
    ReceivedValue firstChild() {
        return first;
    }

    @Nullable
    ReceivedValue nextSibling() {
        return parent == null || next == parent.first ? null : next;
    }

    /** Whether this comes before a sibling. Looks only a little way, so that merging stays linear. */
    boolean isShortlyBefore(ReceivedValue sibling) {
        ReceivedValue later = nextSibling();
        for (int steps = 0; later != null && later != sibling && steps < 64; steps++) {
            later = later.nextSibling();
        }
        return later == sibling;
    }

    /** Drops the snapshots that contain this value. */
    void changed() {
        for (ReceivedValue received = this; received != null && !received.isChanged; received = received.parent) {
            received.snapshot = null;
            received.isChanged = true;
        }
    }

    /** An object's members: of duplicates, the first position and the last value (D4). */
    public static Iterable<Node> distinctMembers(Node object) {
        if (!object.hasDuplicateNames()) {
            return object.children();
        }
        Map<String, Node> distinct = new LinkedHashMap<>();
        object.children().forEach(member -> distinct.put(member.name(), member));
        return distinct.values();
    }

    private ReceivedValue link(Node value, @Nullable ReceivedValue before) {
        ReceivedValue child = new ReceivedValue(value, this);
        ReceivedValue successor = before != null ? before : first;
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
