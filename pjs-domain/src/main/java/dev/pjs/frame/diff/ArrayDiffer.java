package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.diff.ArrayEdit.Change;
import dev.pjs.frame.diff.ArrayEdit.Insert;
import dev.pjs.frame.diff.ArrayEdit.Keep;
import dev.pjs.frame.diff.ArrayEdit.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Compares two arrays that have elements. It passes over their common start and end by comparing bytes, has {@link
 * RowPairing} pair the rows between, and uses each pair that is shorter than inserting its row.
 */
final class ArrayDiffer {
    private final Children before;
    private final Children after;

    /** For each new row, its old one or {@link RowPairing#NONE}. */
    private final int[] sources;

    /** For each new row that has an old one, its edit, or null if the two are equal. */
    private final @Nullable Edit[] edits;

    private ArrayDiffer(Children before, Children after) {
        this.before = before;
        this.after = after;
        this.sources = RowPairing.pair(before, after);
        this.edits = new Edit[after.count];
    }

    static ArrayEdit diff(ValueDiffer values, Node oldArray, Node newArray) {
        RawText oldText = values.oldText;
        RawText newText = values.newText;
        int shorter = Math.min(oldArray.size(), newArray.size());
        int prefix = oldText.commonPrefix(oldArray.start(), newText, newArray.start(), shorter);
        Node oldFirst = Objects.requireNonNull(oldArray.firstChild()).seek(oldArray.start() + prefix);
        int head = oldFirst.index();
        int headBytes = oldFirst.start() - oldArray.start();
        Node newFirst = RawText.child(newArray, head, newArray.start() + headBytes);

        int suffix = oldText.commonSuffix(oldArray.end(), newText, newArray.end(), shorter - headBytes);
        Node oldTail = oldFirst.seek(oldArray.end() - suffix).next();
        int tailBytes = oldTail == null ? 1 : oldArray.end() - oldTail.start();
        if (oldTail != null && newFirst.seek(newArray.end() - tailBytes).start() != newArray.end() - tailBytes) {
            tailBytes = 1; // the same bytes, but they do not begin an element of the new array
        }

        Children before = new Children(oldText, oldArray, head, oldFirst.start(), oldArray.end() - tailBytes);
        Children after = new Children(newText, newArray, head, newFirst.start(), newArray.end() - tailBytes);
        values.budget.spend((long) before.bytes(0, before.count) + after.bytes(0, after.count));
        ArrayDiffer differ = new ArrayDiffer(before, after);
        differ.diffPairs(values);
        differ.dropShortRuns();

        List<Step> steps = new ArrayList<>();
        if (head > 0) {
            steps.add(new Keep(0, head));
        }
        differ.addSteps(steps);
        int oldLength = head + before.count;
        if (tailBytes > 1) {
            steps.add(new Keep(oldLength, oldArray.childCount() - oldLength));
            oldLength = oldArray.childCount();
        }
        ArrayEdit edit = new ArrayEdit(oldLength, steps);
        if (edit.size() > Edit.Written.MAX_BYTES) {
            values.budget.hold(steps.size());
        }
        return edit;
    }

    private void diffPairs(ValueDiffer values) {
        for (int row = 0; row < after.count; row++) {
            if (sources[row] != RowPairing.NONE && !before.hasSameValue(sources[row], after, row)) {
                Edit edit = values.diff(before.node(sources[row]), after.node(row), false);
                if (edit instanceof Replacement) {
                    sources[row] = RowPairing.NONE;
                } else {
                    edits[row] = edit;
                }
            }
        }
    }

    /** Unpairs each run of consecutive old rows that saves less than the steps which lead to it and away again. */
    private void dropShortRuns() {
        for (int from = 0, to; from < after.count; from = to) {
            to = from + 1;
            if (sources[from] == RowPairing.NONE) {
                continue;
            }
            while (to < after.count && sources[to] == sources[to - 1] + 1) {
                to++;
            }
            long saved = after.bytes(from, to);
            for (int row = from; row < to; row++) {
                Edit edit = edits[row];
                saved -= edit == null ? 0 : edit.size();
            }
            boolean atStart = from == 0 && sources[from] == 0;
            boolean atEnd = to == after.count && sources[to - 1] == before.count - 1;
            if (saved < RowPairing.MIN_RUN_BYTES && !atStart && !atEnd) {
                Arrays.fill(sources, from, to, RowPairing.NONE);
            }
        }
    }

    private void addSteps(List<Step> steps) {
        int offset = before.firstPosition;
        for (int from = 0, to; from < after.count; from = to) {
            to = from + 1;
            Edit edit = edits[from];
            if (sources[from] == RowPairing.NONE) {
                while (to < after.count && sources[to] == RowPairing.NONE) {
                    to++;
                }
                steps.add(new Insert(after.node(from), after.end(to - 1)));
            } else if (edit != null) {
                steps.add(new Change(offset + sources[from], edit, after.node(from)));
            } else {
                while (to < after.count && sources[to] == sources[to - 1] + 1 && edits[to] == null) {
                    to++;
                }
                steps.add(new Keep(offset + sources[from], to - from));
            }
        }
    }
}
