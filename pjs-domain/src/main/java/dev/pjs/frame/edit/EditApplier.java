package dev.pjs.frame.edit;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.frame.edit.Members.Member;
import dev.pjs.frame.merge.ReceivedValue;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the edit of one frame (E1 to E3), and refuses one that breaks a rule or a limit. */
final class EditApplier {
    /** Edits are applied by recursion. One that is nested more deeply can be sent with a longer path. */
    private static final int MAX_NESTED_EDITS = 512;

    private final FrameFields frame;
    private final Object update;
    private final Limits limits;
    private final JsonPointer path;
    private final List<String> tokens;

    /** The update marks the values that it has made, which it may change in place. */
    EditApplier(FrameFields frame, Object update, Limits limits) {
        this.frame = frame;
        this.update = update;
        this.limits = limits;
        this.path = frame.pointer("path");
        this.tokens = path.tokens();
    }

    /** Returns the root after the edit. */
    HeldValue applyTo(HeldValue root) {
        List<HeldValue> ancestors = new ArrayList<>(tokens.size());
        HeldValue target = root;
        for (String token : tokens) {
            ancestors.add(target);
            target = target.child(token);
            if (target == null) {
                throw new ProtocolViolation("E1", Wire.quote(path) + " is not in the version that is held");
            }
        }
        long oldSize = target.size();
        HeldValue changed = apply(target, frame.get("edit"), tokens.size());
        long growth = changed.size() - oldSize;
        for (int i = tokens.size() - 1; i >= 0; i--) {
            HeldValue container = ancestors.get(i).editable(update);
            if (container.isObject()) {
                Objects.requireNonNull(container.members().get(tokens.get(i))).value = changed;
            } else {
                container.elements().set(JsonPointer.index(tokens.get(i)), changed);
            }
            container.grow(growth);
            changed = container;
        }
        return changed;
    }

    /** The value after an edit. It is null for a member that is not there yet, and {@code depth} containers enclose it. */
    private HeldValue apply(@Nullable HeldValue value, Node edit, int depth) {
        String verb = verbOf(edit);
        if (!edit.isContainer() || verb.equals("set")) {
            return adopt(edit.isContainer() ? argumentOf(edit, "E1") : edit, depth);
        } else if (value == null) {
            throw broken("E2", edit, "a member that is not there can only be set");
        } else if (depth - tokens.size() > MAX_NESTED_EDITS) {
            throw new LimitExceededException("an edit is nested too deeply", "nested edits", MAX_NESTED_EDITS);
        } else if (edit.isArray() && !edit.hasChildren()) {
            return value;
        } else if (edit.isObject() && value.isObject()) {
            return editMembers(value.editable(update), edit, depth + 1);
        } else if (verb.equals("splice") && value.isArray()) {
            return splice(value.editable(update), edit, depth + 1);
        } else if (verb.equals("splice") && value.isString()) {
            return StringEdits.splice(value, edit, this);
        } else if (verb.equals("append") && value.isString()) {
            return StringEdits.append(value, argumentOf(edit, "E1"), update, this);
        }
        String kind = value.isObject() ? "an object" : value.isArray() ? "an array" : "a scalar";
        throw broken("E1", edit, "this is no edit of " + (value.isString() ? "a string" : kind));
    }

    private HeldValue editMembers(HeldValue object, Node edit, int depth) {
        Members members = object.members();
        List<Member> unplaced = new ArrayList<>();
        for (Node change : ReceivedValue.distinctMembers(edit)) {
            String name = change.name();
            String verb = verbOf(change);
            Member member = members.get(name);
            object.grow(member == null ? 0 : -member.size());
            if (verb.equals("remove") || verb.equals("move")) {
                if (member == null) {
                    throw broken("E2", change, "there is no such member to " + verb);
                } else if (verb.equals("remove") && change.childCount() > 1) {
                    throw broken("E2", change, "\"remove\" takes no value");
                }
                members.remove(member);
                if (verb.equals("move")) {
                    unplaced.add(
                            new Member(name, change.label(), apply(member.value, argumentOf(change, "E2"), depth)));
                }
            } else if (member == null) {
                unplaced.add(new Member(name, change.label(), apply(null, change, depth)));
            } else {
                member.value = apply(member.value, change, depth);
                object.grow(member.size());
                place(unplaced, member, object);
            }
        }
        place(unplaced, null, object);
        return object;
    }

    private static void place(List<Member> unplaced, @Nullable Member before, HeldValue object) {
        for (Member member : unplaced) {
            object.members().add(member, before);
            object.grow(member.size());
        }
        unplaced.clear();
    }

    /** Rebuilds only the range that the steps touch, so a frame that edits some rows of a long array costs just those. */
    private HeldValue splice(HeldValue array, Node edit, int depth) {
        List<HeldValue> old = array.elements();
        Node step = Objects.requireNonNull(edit.firstChild()).next();
        int untouched = 0;
        if (step != null && step.kind() == Node.Kind.NUMBER && !hasJump(step)) {
            untouched = Math.max(0, countOf(step, "E3"));
            requireWithin(0, untouched, old, step);
            step = untouched > 0 ? step.next() : step;
        }
        List<HeldValue> rebuilt = new ArrayList<>();
        BitSet used = new BitSet();
        long growth = 0;
        int cursor = untouched;
        for (; step != null; step = step.next()) {
            if (verbOf(step).equals("insert")) {
                for (Node value = step.childAt(1); value != null; value = value.next()) {
                    rebuilt.add(adopt(value, depth));
                }
                continue;
            }
            boolean edits = step.isContainer() && !isJump(step);
            int count = 1;
            if (isJump(step)) {
                cursor = countOf(Objects.requireNonNull(step.firstChild()), "E3");
                count = countOf(argumentOf(step, "E3"), "E3");
            } else if (!step.isContainer()) {
                count = countOf(step, "E3");
                requireWithin(cursor, Math.abs(count), old, step);
                cursor -= Math.min(0, count);
                count = Math.max(0, count);
            }
            requireWithin(cursor, count, old, step);
            for (int end = cursor + count; cursor < end; cursor++) {
                if (used.get(cursor - untouched)) {
                    throw broken("E3", step, "element " + cursor + " is used twice");
                }
                used.set(cursor - untouched);
                HeldValue element = old.get(cursor);
                growth -= element.size() + 1;
                rebuilt.add(edits ? apply(element, step, depth) : element);
            }
        }
        if (used.length() > cursor - untouched) {
            throw broken("E3", edit, "element " + (used.length() - 1) + " is used, and kept again when the steps end");
        }
        for (int i = used.nextClearBit(0); i < cursor - untouched; i = used.nextClearBit(i + 1)) {
            growth -= old.get(untouched + i).size() + 1;
        }
        array.grow(
                growth + rebuilt.stream().mapToLong(value -> value.size() + 1).sum());
        replace(old, untouched, cursor, rebuilt);
        return array;
    }

    private static void replace(List<HeldValue> list, int from, int to, List<HeldValue> others) {
        int common = Math.min(to - from, others.size());
        for (int i = 0; i < common; i++) {
            list.set(from + i, others.get(i));
        }
        if (to - from > common) {
            list.subList(from + common, to).clear();
        } else if (others.size() > common) {
            list.addAll(to, others.subList(common, others.size()));
        }
    }

    private void requireWithin(int cursor, int count, List<HeldValue> array, Node step) {
        if (cursor < 0 || count < 0 || cursor > array.size() - count) {
            throw broken("E3", step, "the step leaves the array, whose length is " + array.size());
        }
    }

    private static boolean hasJump(Node firstStep) {
        Node step = firstStep;
        while (step != null && !isJump(step)) {
            step = step.next();
        }
        return step != null;
    }

    private static boolean isJump(Node step) {
        Node first = step.isArray() ? step.firstChild() : null;
        return first != null && first.kind() == Node.Kind.NUMBER;
    }

    /** Takes a value out of the frame. */
    private HeldValue adopt(Node value, int depth) {
        if (value.isContainer() && depth + frame.dataDepth() > limits.maxDepth()) {
            limits.checkDepth(
                    depth + Document.of(value.toByteArray(), Wire.FRAME_LIMITS).depth());
        }
        return HeldValue.copyOf(value);
    }

    /** The string that an array begins with, or else the empty one. */
    private static String verbOf(Node edit) {
        Node first = edit.isArray() ? edit.firstChild() : null;
        return first != null && first.kind() == Node.Kind.STRING ? first.text() : "";
    }

    /** The second element of an array that must have two. */
    private Node argumentOf(Node pair, String rule) {
        Node second = Objects.requireNonNull(pair.firstChild()).next();
        if (second == null || second.next() != null) {
            throw broken(rule, pair, "expected an array of two");
        }
        return second;
    }

    /** A count of elements or code points, which is negative if they are passed over. */
    int countOf(Node number, String rule) {
        String text = number.kind() == Node.Kind.NUMBER ? number.toString() : "";
        boolean negative = text.startsWith("-");
        int magnitude = JsonPointer.index(negative ? text.substring(1) : text);
        if (magnitude < 0) {
            throw broken(rule, number, "expected a step, such as a whole number");
        }
        return negative ? -magnitude : magnitude;
    }

    /** Names the frame's path, and the place in the frame. */
    ProtocolViolation broken(String rule, Node where, String problem) {
        return new ProtocolViolation(
                rule, problem + " (at " + Wire.quote(where.pointer()) + " of the frame for " + Wire.quote(path) + ")");
    }
}
