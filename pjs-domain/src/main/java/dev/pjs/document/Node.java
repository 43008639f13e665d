package dev.pjs.document;

import dev.pjs.internal.Internal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One value of a {@link Document}: a range of its bytes, and the way to its neighbours. Nodes are made as they are
 * visited and decode nothing until asked. Immutable.
 *
 * <p>Offsets count bytes of the minified text. For the member {@code "a":[1]}, {@link #entryStart} is at the name's
 * first quote, {@link #start} at the opening bracket and {@link #end} just past the closing one.
 */
public final class Node {
    /** The kinds of JSON value. */
    public enum Kind {
        OBJECT,
        ARRAY,
        STRING,
        NUMBER,
        BOOLEAN,
        NULL
    }

    /** So many children are as quick to visit as to look up. */
    private static final int FEW_CHILDREN = 32;

    private final Index text;
    private final @Nullable Node parent;
    private final int depth;
    private final int index;
    private final int entryStart;
    private final int start;
    private final int end;

    Node(Index text) {
        this.text = text;
        this.parent = null;
        this.depth = 0;
        this.index = 0;
        this.entryStart = 0;
        this.start = 0;
        this.end = text.length;
    }

    Node(Node parent, int index, int entryStart) {
        this.text = parent.text;
        this.parent = parent;
        this.depth = parent.depth + 1;
        this.index = index;
        this.entryStart = entryStart;
        this.start = parent.isObject() ? text.nameEnd(entryStart) + 1 : entryStart;
        this.end = text.end(start);
    }

    /** What kind of value this is. */
    public Kind kind() {
        return switch (text.bytes[start]) {
            case '{' -> Kind.OBJECT;
            case '[' -> Kind.ARRAY;
            case '"' -> Kind.STRING;
            case 't', 'f' -> Kind.BOOLEAN;
            case 'n' -> Kind.NULL;
            default -> Kind.NUMBER;
        };
    }

    /** Whether this is an object. */
    public boolean isObject() {
        return text.bytes[start] == '{';
    }

    /** Whether this is an array. */
    public boolean isArray() {
        return text.bytes[start] == '[';
    }

    /** Whether this is an object or an array. */
    public boolean isContainer() {
        return isObject() || isArray();
    }

    /** Whether this is an object or an array that is not empty. */
    public boolean hasChildren() {
        return size() > 2 && isContainer();
    }

    /** The offset of this member's name. For an element or the root, the same as {@link #start}. */
    @Internal
    public int entryStart() {
        return entryStart;
    }

    /** The offset of the value's first byte. */
    public int start() {
        return start;
    }

    /** The offset just past the value's last byte. */
    public int end() {
        return end;
    }

    /** The length of the minified value in bytes. */
    public int size() {
        return end - start;
    }

    /** How many containers enclose this value. */
    public int depth() {
        return depth;
    }

    /** The position among its container's members or elements, from 0. */
    public int index() {
        return index;
    }

    /** Whether this is a member of an object, and so has a name. */
    public boolean isMember() {
        return entryStart != start;
    }

    /** The member's name. An element and the root have the empty name. */
    public String name() {
        return isMember() ? text.name(entryStart, start) : "";
    }

    /** Whether this is a member with that name. Quicker than comparing {@link #name}. */
    public boolean hasName(String name) {
        return text.hasName(entryStart, start, name);
    }

    /** A string's text; for any other value, its JSON. */
    public String text() {
        return kind() == Kind.STRING ? JsonStrings.decode(text.bytes, start + 1, end - 1) : toString();
    }

    /** The beginning of a string's text: as much as is written in {@code maxBytes} bytes. */
    @Internal
    public String text(int maxBytes) {
        return JsonStrings.decode(
                text.bytes, start + 1, textBoundary(start + 1, start + 1 + Math.min(maxBytes, size())));
    }

    /**
     * Where a string may be cut: the last offset up to {@code limit}, and up to its closing quote, that splits no code
     * point, no escape and no pair of surrogate escapes.
     *
     * @param from an earlier such offset, or the one after the opening quote
     */
    @Internal
    public int textBoundary(int from, int limit) {
        if (kind() != Kind.STRING || from <= start || from >= end || limit < from) {
            throw new IllegalArgumentException(from + " to " + limit + " is no range of a string at " + pointer());
        }
        return limit >= end - 1 ? end - 1 : JsonStrings.boundary(text.bytes, from, limit);
    }

    /**
     * The container that holds this value.
     *
     * @throws NoSuchElementException for the root, whose {@link #depth} is 0
     */
    public Node parent() {
        if (parent == null) {
            throw new NoSuchElementException("the root has no parent");
        }
        return parent;
    }

    /** The first member or element, if there is one. */
    public @Nullable Node firstChild() {
        return hasChildren() ? new Node(this, 0, start + 1) : null;
    }

    /** The next member or element of the same container, if there is one. */
    public @Nullable Node next() {
        return parent == null || end + 1 == parent.end ? null : new Node(parent, index + 1, end + 1);
    }

    /** The first value that starts after this one ends: its next sibling, or that of an ancestor. */
    public @Nullable Node following() {
        for (Node node = this; node.parent != null; node = node.parent) {
            Node next = node.next();
            if (next != null) {
                return next;
            }
        }
        return null;
    }

    /**
     * The last value, from this one on and in the same container, whose entry starts at or before an offset. Jumps over
     * long containers without visiting the values between.
     */
    @Internal
    public Node seek(int offset) {
        Node found = this;
        if (parent != null && offset - end > Index.MARK_SPACING) {
            int mark = text.lastMark(parent.start, entryStart, Math.min(offset, parent.end - 1));
            found = mark < 0 ? this : new Node(parent, text.markedIndex(mark), text.markedOffset(mark));
        }
        for (Node next; found.end < offset && (next = found.next()) != null; ) {
            found = next;
        }
        return found;
    }

    /** How many members or elements this value has. */
    public int childCount() {
        int count = hasChildren() ? text.children(start) : 0;
        return count >= 0 ? count : Objects.requireNonNull(firstChild()).seek(end).index + 1;
    }

    /** The members or elements, in order. */
    public Iterable<Node> children() {
        return () -> new Iterator<>() {
            private @Nullable Node next = firstChild();

            @Override
            public boolean hasNext() {
                return next != null;
            }

            @Override
            public Node next() {
                Node current = next;
                if (current == null) {
                    throw new NoSuchElementException();
                }
                next = current.next();
                return current;
            }
        };
    }

    /** The member with that name (the last, if the name is repeated), if there is one. */
    public @Nullable Node member(String name) {
        Node found = null;
        for (Node child = isObject() ? firstChild() : null; child != null; child = child.next()) {
            found = child.hasName(name) ? child : found;
        }
        return found;
    }

    /** The member or element that a token of a JSON Pointer names, if there is one. Quick in a container of any length. */
    @Internal
    public @Nullable Node child(String token) {
        if (!isObject()) {
            return childAt(JsonPointer.index(token));
        } else if (childCount() <= FEW_CHILDREN) {
            return member(token);
        }
        int offset = memberTable().find(token);
        return offset == MemberTable.ABSENT
                ? null
                : Objects.requireNonNull(firstChild()).seek(offset);
    }

    /** The member or element at a position, if there is one. Quick in a container of any length. */
    @Internal
    public @Nullable Node childAt(int position) {
        Node found = position >= 0 && position < childCount() ? firstChild() : null;
        // A binary search of the offsets, between the child that has been found and one that lies too far.
        for (int tooFar = end; found != null && found.index < position; ) {
            Node middle = position - found.index > FEW_CHILDREN ? found.seek((found.end + tooFar) >>> 1) : found;
            if (middle.index > position) {
                tooFar = middle.entryStart;
            } else {
                found = middle.index > found.index ? middle : found.next();
            }
        }
        return found;
    }

    MemberTable memberTable() {
        return text.memberTable(this);
    }

    Index source() {
        return text;
    }

    /** Whether this is an object in which two members have the same name. */
    @Internal
    public boolean hasDuplicateNames() {
        return isObject() && hasChildren() && DuplicateNames.occurIn(this, text);
    }

    /** The way from the root to this value. */
    public JsonPointer pointer() {
        Deque<Node> ancestors = new ArrayDeque<>(depth);
        for (Node step = this; step.parent != null; step = step.parent) {
            ancestors.push(step);
        }
        StringBuilder pointer = new StringBuilder();
        for (Node step : ancestors) {
            pointer.append('/').append(step.isMember() ? JsonPointer.escape(step.name()) : String.valueOf(step.index));
        }
        return new JsonPointer(pointer.toString());
    }

    /** A copy of the value's minified JSON, in UTF-8. */
    public byte[] toByteArray() {
        return Arrays.copyOfRange(text.bytes, start, end);
    }

    /** A copy of the member's name as it is written, with its quotes and colon. Empty for an element and the root. */
    @Internal
    public byte[] label() {
        return Arrays.copyOfRange(text.bytes, entryStart, start);
    }

    /** Two nodes are equal if they are the same place in the same document. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Node that && text == that.text && start == that.start;
    }

    @Override
    public int hashCode() {
        return start;
    }

    /** The value's minified JSON. */
    @Override
    public String toString() {
        return new String(text.bytes, start, size(), StandardCharsets.UTF_8);
    }
}
