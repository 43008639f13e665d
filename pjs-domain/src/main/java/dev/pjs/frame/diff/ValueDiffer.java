package dev.pjs.frame.diff;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import org.jspecify.annotations.Nullable;

/** Chooses how one value becomes another: by the edit for its kind, or by replacing it if that is no longer. */
final class ValueDiffer {
    /** A shorter array or string is always replaced. */
    private static final int MIN_SPLICED_ARRAY_BYTES = 24;

    private static final int MIN_SPLICED_STRING_BYTES = 64;

    final RawText oldText;
    final RawText newText;
    final Budget budget;

    ValueDiffer(Document base, Document next, Budget budget) {
        this.oldText = new RawText(base);
        this.newText = new RawText(next);
        this.budget = budget;
    }

    /** The edit of a whole document, or null if it has not changed. */
    @Nullable
    Edit diffRoots(Node before, Node after) {
        return oldText.equal(0, before.end(), newText, 0, after.end()) ? null : diff(before, after, true);
    }

    /**
     * The edit between two values that differ.
     *
     * @param outsideArrays whether only objects enclose them. Such an object is not replaced here, because the sections in
     *     it may differ in priority.
     */
    Edit diff(Node before, Node after, boolean outsideArrays) {
        if (outsideArrays && before.isObject() && after.isObject()) {
            Budget.require(after.depth() < Budget.MAX_DEPTH, DiffAbandoned.Reason.TOO_DEEP);
            return ObjectDiffer.diff(this, before, after, true);
        }
        Replacement whole = new Replacement(after);
        Edit edit = before.kind() == after.kind() && after.depth() < Budget.MAX_DEPTH ? byKind(before, after) : null;
        if (edit == null || edit.size() >= whole.size()) {
            return whole;
        }
        return edit.size() <= Edit.Written.MAX_BYTES ? new Edit.Written(edit.toByteArray()) : edit;
    }

    private @Nullable Edit byKind(Node before, Node after) {
        int smaller = Math.min(before.size(), after.size());
        return switch (after.kind()) {
            case OBJECT -> ObjectDiffer.diff(this, before, after, false);
            case ARRAY -> smaller < MIN_SPLICED_ARRAY_BYTES ? null : ArrayDiffer.diff(this, before, after);
            case STRING -> smaller < MIN_SPLICED_STRING_BYTES ? null : TextDiffer.diff(this, before, after);
            default -> null;
        };
    }
}
