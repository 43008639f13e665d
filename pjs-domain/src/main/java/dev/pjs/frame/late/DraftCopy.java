package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Node;
import dev.pjs.frame.late.DraftContent.LateEntry;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Carries the priorities and late values of a draft over to an excerpt of it. The draft has no duplicate names. */
final class DraftCopy {
    private final Node value;
    private final Document copy;

    /** How much further on a byte of the copy lies in the draft. */
    private final int shift;

    /** The excerpt was cut at this value. */
    DraftCopy(Node value, Excerpt excerpt) {
        this.value = value;
        this.copy = excerpt.document();
        Node firstRow = value.childAt(excerpt.part().from());
        this.shift = firstRow == null ? value.start() : firstRow.entryStart() - 1;
    }

    /** The excerpt as a draft. The late values outside it are cancelled. */
    DraftContent of(DraftContent draft) {
        List<LateEntry> inside = new ArrayList<>();
        for (LateEntry entry : draft.lateEntries()) {
            if (overlaps(entry.placeholder(), entry.placeholder())) {
                inside.add(new LateEntry(counterpart(entry.placeholder()), entry.late()));
            } else {
                entry.late().discard();
            }
        }
        return new DraftContent(copy, marksOf(draft), inside, true);
    }

    private PriorityStrategy marksOf(DraftContent draft) {
        return (root, marker) -> {
            int[] innermost = {Integer.MAX_VALUE};
            draft.marks().rank(draft.document().root(), (first, last, priority, reason) -> {
                int length = last.end() - first.start();
                if (first.start() <= value.start() && last.end() >= value.end() && length <= innermost[0]) {
                    innermost[0] = length;
                    marker.mark(root, priority, reason);
                } else if (first.depth() > value.depth() && overlaps(first, last)) {
                    marker.mark(counterpart(first), counterpart(last), priority, reason);
                }
            });
        };
    }

    /** Whether any of these siblings lies inside the copy. */
    private boolean overlaps(Node first, Node last) {
        return copy.root().hasChildren() && last.start() > shift && first.start() < shift + copy.size() - 1;
    }

    /** The same value in the copy. For a row that was left out, the nearest one that was not. */
    private Node counterpart(Node original) {
        Node found = copy.root();
        for (int depth = value.depth(); depth < original.depth(); depth++) {
            found = Objects.requireNonNull(found.firstChild()).seek(original.start() - shift);
        }
        return found;
    }
}
