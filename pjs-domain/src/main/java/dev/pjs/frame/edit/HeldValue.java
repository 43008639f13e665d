package dev.pjs.frame.edit;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.merge.ReceivedValue;
import dev.pjs.frame.wire.TextBuffer;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value of a held version. It is text until something reaches inside it, and then has children. Only the update that made
 * it may change it; any other takes a copy, so versions share all that they have in common.
 *
 * <p>A value has its own copy of its text, so that a long watch does not hold on to old frames and versions.
 */
final class HeldValue {
    /** The value as a tree, once it has been asked for. */
    @Nullable
    JsonData tree;

    private final byte first;
    private final @Nullable Object owner;

    // One of these four is set.
    private @Nullable Node indexed;
    private byte @Nullable [] text;
    private @Nullable Members members;
    private @Nullable List<HeldValue> elements;

    /** The length of its JSON, with dropped duplicates. An opened container that is empty counts 1, and each child a comma. */
    private long size;

    private HeldValue(byte first, long size, @Nullable Object owner) {
        this.first = first;
        this.size = size;
        this.owner = owner;
    }

    static HeldValue rootOf(Document document, @Nullable JsonData tree) {
        HeldValue root = indexed(document.root());
        root.tree = tree;
        return root;
    }

    static HeldValue copyOf(Node value) {
        return of(value.toByteArray(), null);
    }

    static HeldValue of(byte[] json, @Nullable Object owner) {
        HeldValue value = new HeldValue(json[0], json.length, owner);
        value.text = json;
        return value;
    }

    private static HeldValue indexed(Node node) {
        if (!node.isContainer()) {
            return copyOf(node);
        }
        HeldValue value = new HeldValue((byte) (node.isObject() ? '{' : '['), node.size(), null);
        value.indexed = node;
        return value;
    }

    boolean isObject() {
        return first == '{';
    }

    boolean isArray() {
        return first == '[';
    }

    boolean isString() {
        return first == '"';
    }

    boolean isOpened() {
        return members != null || elements != null;
    }

    long size() {
        return isOpened() ? Math.max(2, size) : size;
    }

    /** Notes that its children, with their names and commas, have grown or shrunk. */
    void grow(long bytes) {
        size += bytes;
    }

    Members members() {
        open();
        return Objects.requireNonNull(members);
    }

    List<HeldValue> elements() {
        open();
        return Objects.requireNonNull(elements);
    }

    @Nullable
    HeldValue child(String token) {
        if (isObject()) {
            Members.Member member = members().get(token);
            return member == null ? null : member.value;
        }
        int index = isArray() ? JsonPointer.index(token) : -1;
        return index >= 0 && index < elements().size() ? elements().get(index) : null;
    }

    /** This container if the update owns it, and otherwise a copy that it does. */
    HeldValue editable(Object update) {
        if (owner == update) {
            return this;
        }
        open();
        HeldValue copy = new HeldValue(first, size, update);
        copy.members = members == null ? null : members.copy();
        copy.elements = elements == null ? null : new ArrayList<>(elements);
        return copy;
    }

    /** This string with the text of another after it. An update that appends many times copies it only now and then. */
    HeldValue append(byte[] string, Object update) {
        int length = (int) size;
        int longer = Math.addExact(length, string.length - 2);
        byte[] bytes = string();
        if (owner != update || longer > bytes.length) {
            bytes = Arrays.copyOf(bytes, owner == update ? Math.max(longer, length + length / 2) : longer);
        }
        System.arraycopy(string, 1, bytes, length - 1, string.length - 1);
        HeldValue result = of(bytes, update);
        result.size = longer;
        return result;
    }

    /** The JSON of a string, in the first {@link #size} bytes. */
    byte[] string() {
        return Objects.requireNonNull(text);
    }

    /** Writes a value that is not opened. */
    void writeTo(TextBuffer out) {
        out.put(indexed != null ? indexed.toByteArray() : Objects.requireNonNull(text), 0, (int) size);
    }

    /** A value that is not opened, indexed. */
    Node node() {
        if (indexed != null) {
            return indexed;
        }
        byte[] json = Objects.requireNonNull(text);
        return Document.of(json.length == size ? json : Arrays.copyOf(json, (int) size), Wire.FRAME_LIMITS)
                .root();
    }

    private void open() {
        if (isOpened()) {
            return;
        }
        Node container = node();
        Node root = container;
        while (root.depth() > 0) {
            root = root.parent();
        }
        if (isObject()) {
            members = new Members();
            for (Node member : ReceivedValue.distinctMembers(container)) {
                String name = member.name();
                HeldValue value = childOf(member, root);
                value.tree =
                        tree instanceof JsonObject object ? object.members().get(name) : null;
                members.add(new Members.Member(name, member.label(), value), null);
            }
        } else {
            elements = new ArrayList<>(container.childCount());
            for (Node element : container.children()) {
                HeldValue value = childOf(element, root);
                value.tree = tree instanceof JsonArray array ? array.elements().get(element.index()) : null;
                elements.add(value);
            }
        }
        size = container.hasChildren() ? size : 1;
        indexed = null;
        text = null;
    }

    /** A child that is most of its document stays a range of it, so that going deep does not index it again at each level. */
    private static HeldValue childOf(Node child, Node root) {
        return child.size() > root.size() / 2 ? indexed(child) : copyOf(child);
    }
}
