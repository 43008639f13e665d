package dev.pjs.frame.late;

import dev.pjs.document.Excerpt;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.priority.RuleContext;
import java.util.ArrayDeque;
import java.util.OptionalInt;
import java.util.Queue;

/**
 * Follows the pointer of a {@link Part} through a draft. If it leads into a late value, that value becomes the whole
 * document, and the search goes on in its result. Late values outside the part are cancelled.
 */
final class PartFinder {
    private final Part part;
    private final Queue<String> tokens;
    private RuleContext place;
    private OptionalInt total = OptionalInt.empty();

    /** Whether the next draft is an array of just the one row that the next token names. */
    private boolean awaitsRow;

    PartFinder(Part part, RuleContext root) {
        this.part = part;
        this.tokens = new ArrayDeque<>(part.pointer().tokens());
        this.place = root;
    }

    /** What the rules say of the place that the search has reached. */
    RuleContext place() {
        return place;
    }

    /** The number of rows in all, once the part has been found. That of a publisher is never known. */
    OptionalInt total() {
        return total;
    }

    /** The part, or else the late value that it lies in. */
    DraftContent narrow(DraftContent draft) {
        if (part.isWhole()) {
            return draft;
        }
        Node value = draft.document().root();
        while (!tokens.isEmpty() && draft.lateAt(value) == null) {
            value = enter(value, tokens.remove());
        }
        LateValue late = draft.lateAt(value);
        if (late != null) {
            LateValue narrowed = narrow(late);
            draft.discardAllBut(value);
            return DraftContent.of(narrowed);
        }
        Excerpt excerpt = part.cutAt(value);
        total = excerpt.total();
        place = value.isArray() ? place.skipping(part.from()) : place;
        return new DraftCopy(value, excerpt).of(draft);
    }

    private Node enter(Node container, String token) {
        Node child = container.child(awaitsRow ? "0" : token);
        if (child == null) {
            throw new PartNotFoundException(part.pointer());
        }
        awaitsRow = false;
        place = place.enter(new Excerpt.Step(child.isMember() ? token : null, JsonPointer.index(token)));
        return child;
    }

    private LateValue narrow(LateValue late) {
        if (!late.grows() || (tokens.isEmpty() && !part.hasRows())) {
            return late;
        } else if (tokens.isEmpty()) {
            if (late.kind() == LateValue.Kind.TEXT) {
                throw part.hasNoRows();
            }
            place = place.skipping(part.from());
            return late.rows(part.from(), part.to());
        }
        int index = JsonPointer.index(tokens.element());
        if (index < 0 || late.kind() == LateValue.Kind.TEXT) {
            throw new PartNotFoundException(part.pointer());
        }
        awaitsRow = true;
        return late.row(index);
    }
}
