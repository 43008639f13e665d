package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.MemberEdit.Action;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Compares two objects. Members are paired by name, and as few as possible are moved. */
final class ObjectDiffer {
    private static final int NEW = -1;

    /** What a member costs against the budget, and how many bytes are compared for the cost of reading one. */
    private static final int WORK_PER_MEMBER = 8;

    private static final int COMPARED_PER_WORK = 8;

    private final Children before;
    private final Children after;

    /** For each new member, the old one with its name, or {@link #NEW}. */
    private final int[] sources;

    /** For each new member, whether it keeps its place. */
    private final boolean[] stays;

    private ObjectDiffer(Children before, Children after) {
        this.before = before;
        this.after = after;
        this.sources = new int[after.count];
        this.stays = new boolean[after.count];
    }

    static ObjectEdit diff(ValueDiffer values, Node oldObject, Node newObject, boolean holdsSections) {
        DuplicateNamesFound.check(oldObject);
        Children before = new Children(values.oldText, oldObject);
        Children after = new Children(values.newText, newObject);
        values.budget.spend(
                (long) WORK_PER_MEMBER * (before.count + after.count) + newObject.size() / COMPARED_PER_WORK);
        ObjectDiffer differ = new ObjectDiffer(before, after);
        ObjectEdit.Builder edit = new ObjectEdit.Builder();
        differ.pair(newObject, edit);
        differ.addChanges(values, holdsSections, edit);
        ObjectEdit result = edit.build(holdsSections);
        if (holdsSections || result.size() > Edit.Written.MAX_BYTES) {
            values.budget.hold(result.members.size());
        }
        return result;
    }

    /** Pairs the members, and adds the removals. Only those between the first and the last difference are looked up. */
    private void pair(Node newObject, ObjectEdit.Builder edit) {
        int from = 0;
        int oldEnd = before.count;
        int newEnd = after.count;
        for (; from < oldEnd && from < newEnd && before.hasSameLabel(from, after, from); from++) {
            sources[from] = from;
            stays[from] = true;
        }
        if (from == oldEnd && from == newEnd) {
            return;
        }
        DuplicateNamesFound.check(newObject);
        while (from < oldEnd && from < newEnd && before.hasSameLabel(oldEnd - 1, after, newEnd - 1)) {
            sources[--newEnd] = --oldEnd;
            stays[newEnd] = true;
        }
        Map<String, Integer> byName = new HashMap<>();
        for (int i = from; i < oldEnd; i++) {
            byName.put(before.node(i).name(), i);
        }
        for (int j = from; j < newEnd; j++) {
            Integer source = byName.remove(after.node(j).name());
            sources[j] = source == null ? NEW : source;
        }
        byName.values().stream().sorted().forEach(i -> edit.add(new MemberEdit(before.node(i), Action.REMOVE, null)));
        keepLongestAscending(from, newEnd);
        moveUnsafeAnchors(from);
    }

    /** Lets the longest ascending subsequence stay. A member whose name is spelled anew moves, which spells it. */
    private void keepLongestAscending(int from, int to) {
        int[] tails = new int[to - from];
        int[] tailSources = new int[to - from];
        int[] predecessors = new int[to - from];
        int longest = 0;
        for (int j = from; j < to; j++) {
            if (sources[j] != NEW && before.hasSameLabel(sources[j], after, j)) {
                int length = -1 - Arrays.binarySearch(tailSources, 0, longest, sources[j]);
                predecessors[j - from] = length == 0 ? -1 : tails[length - 1];
                tails[length] = j;
                tailSources[length] = sources[j];
                longest = Math.max(longest, length + 1);
            }
        }
        for (int j = longest == 0 ? -1 : tails[longest - 1]; j >= 0; j = predecessors[j - from]) {
            stays[j] = true;
        }
    }

    /**
     * A member that is placed before names of digits must also name the next other member that is present (M3). If that is
     * one which is removed or moved, it depends on how the edit is split into frames. Moving the digits too avoids the case.
     */
    private void moveUnsafeAnchors(int from) {
        boolean followsPlaced = false;
        int firstDigits = -1;
        int digits = 0;
        for (int j = from; j <= after.count; j++) {
            if (j < after.count && !stays[j]) {
                followsPlaced = followsPlaced || NameKind.of(after.node(j)) != NameKind.ARRAY_INDEX;
            } else if (followsPlaced && j < after.count && NameKind.of(after.node(j)) != NameKind.OTHER) {
                firstDigits = digits++ == 0 ? j : firstDigits;
            } else {
                if (digits > 0 && (j < after.count ? sources[j] : before.count) - sources[firstDigits] != digits) {
                    Arrays.fill(stays, firstDigits, j, false);
                }
                followsPlaced = false;
                digits = 0;
            }
        }
    }

    private void addChanges(ValueDiffer values, boolean holdsSections, ObjectEdit.Builder edit) {
        for (int j = 0; j < after.count; j++) {
            int source = sources[j];
            boolean same = source != NEW && before.hasSameValue(source, after, j);
            if (same && stays[j] && !edit.wantsAnchor()) {
                continue;
            }
            Node member = after.node(j);
            if (source == NEW) {
                edit.add(new MemberEdit(member, Action.ADD, new Replacement(member)));
            } else {
                Edit change = same ? null : values.diff(before.node(source), member, holdsSections);
                edit.add(new MemberEdit(member, stays[j] ? Action.STAY : Action.MOVE, change));
            }
        }
    }
}
