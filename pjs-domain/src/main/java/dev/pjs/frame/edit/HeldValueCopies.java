package dev.pjs.frame.edit;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonArray;
import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.frame.edit.Members.Member;
import dev.pjs.frame.wire.TextBuffer;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Copies a {@link HeldValue} out as JSON or as a tree, without recursion. */
final class HeldValueCopies {
    /** A container that is being written: the members or elements that are left, and its closing bracket. */
    private record Open(Iterator<?> children, char closer) {}

    private HeldValueCopies() {}

    /** The value's JSON, with every name, string and number as it was spelled. */
    static Document document(HeldValue top) {
        TextBuffer out = new TextBuffer(Math.toIntExact(top.size()));
        Deque<Open> open = new ArrayDeque<>();
        for (HeldValue value = top; ; ) {
            boolean isFirst = value.isOpened();
            if (!value.isOpened()) {
                value.writeTo(out);
            } else if (value.isObject()) {
                out.put('{');
                open.push(new Open(value.members().iterator(), '}'));
            } else {
                out.put('[');
                open.push(new Open(value.elements().iterator(), ']'));
            }
            for (; !open.isEmpty() && !open.element().children.hasNext(); isFirst = false) {
                out.put(open.pop().closer);
            }
            if (open.isEmpty()) {
                return Document.of(out.toByteArray(), Wire.FRAME_LIMITS);
            } else if (!isFirst) {
                out.put(',');
            }
            Object child = open.element().children.next();
            if (child instanceof Member member) {
                out.put(member.label);
                value = member.value;
            } else {
                value = (HeldValue) child;
            }
        }
    }

    /** The value as a tree, in which all that has not changed is the same object as in the trees given before. */
    static JsonData tree(HeldValue top) {
        // Containers come before their children in this list, so going through it backwards finishes children first.
        List<HeldValue> missing = new ArrayList<>();
        addIfMissing(top, missing);
        for (int i = 0; i < missing.size(); i++) {
            HeldValue value = missing.get(i);
            if (value.isOpened() && value.isObject()) {
                value.members().forEach(member -> addIfMissing(member.value, missing));
            } else if (value.isOpened()) {
                value.elements().forEach(element -> addIfMissing(element, missing));
            }
        }
        for (int i = missing.size() - 1; i >= 0; i--) {
            missing.get(i).tree = build(missing.get(i));
        }
        return treeOf(top);
    }

    private static void addIfMissing(HeldValue value, List<HeldValue> missing) {
        if (value.tree == null) {
            missing.add(value);
        }
    }

    private static JsonData build(HeldValue value) {
        if (!value.isOpened()) {
            return JsonData.of(value.node());
        } else if (value.isArray()) {
            return new JsonArray(
                    value.elements().stream().map(HeldValueCopies::treeOf).toList());
        }
        Map<String, JsonData> members = new LinkedHashMap<>();
        value.members().forEach(member -> members.put(member.name, treeOf(member.value)));
        return new JsonObject(members);
    }

    private static JsonData treeOf(HeldValue value) {
        return Objects.requireNonNull(value.tree);
    }
}
