package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * JSON of which some values come later. Each has a {@code null} in its place, which is not sent. Immutable.
 *
 * <pre>{@code
 * Draft page = Draft.of("{\"title\":\"Sales\",\"orders\":null}")
 *         .with("/orders", Late.value(ordersAsJson, Draft::of));
 *
 * pjs.stream(page).writeTo(out);
 * }</pre>
 */
public final class Draft {
    private static final PriorityStrategy NO_MARKS = (root, marker) -> {};

    /** A late value, and the {@code null} that stands in for it. */
    record Gap(Node standIn, Late late) {}

    private final Document document;
    private final PriorityStrategy marks;
    private final List<Gap> gaps;

    /** Whether the document is known to have no duplicate names. One with gaps always is. */
    private final boolean unambiguous;

    private Draft(Document document, PriorityStrategy marks, List<Gap> gaps, boolean unambiguous) {
        this.unambiguous = unambiguous;
        this.document = document;
        this.marks = marks;
        this.gaps = gaps;
    }

    /** A draft in which nothing is late yet. Of duplicate names, the first position and the last value count (D4). */
    public static Draft of(Document json) {
        return new Draft(json, NO_MARKS, List.of(), false);
    }

    /** As {@link #of(Document)}, after {@link Document#of(byte[])}. */
    public static Draft of(byte[] json) {
        return of(Document.of(json));
    }

    /** As {@link #of(Document)}, after {@link Document#of(String)}. */
    public static Draft of(String json) {
        return of(Document.of(json));
    }

    /**
     * This draft with a late value at a JSON Pointer.
     *
     * @throws IllegalArgumentException unless the JSON has {@code null} there, and no other late value
     */
    public Draft with(String pointer, Late value) {
        return with(Map.of(JsonPointer.of(pointer), value));
    }

    /** As {@link #with(String, Late)}, for any number of values in one pass. */
    public Draft with(Map<JsonPointer, Late> values) {
        Document json = unambiguous().document;
        List<Gap> all = new ArrayList<>(gaps);
        PointerTree.find(json.root(), values, (standIn, late) -> all.add(new Gap(standIn, late)));
        all.sort(Comparator.comparingInt(gap -> gap.standIn.start()));
        for (int i = 0; i < all.size(); i++) {
            Node standIn = all.get(i).standIn;
            if (standIn.kind() != Node.Kind.NULL || (i > 0 && standIn.equals(all.get(i - 1).standIn))) {
                throw new IllegalArgumentException(
                        "'" + standIn.pointer() + "' has a value already (expected null in the place of a late one)");
            }
        }
        return new Draft(json, marks, List.copyOf(all), true);
    }

    /** This draft with priorities of its own. They win over the stream's strategy, and lose to its rules. */
    public Draft ranked(PriorityStrategy own) {
        return new Draft(document, Objects.requireNonNull(own, "own"), gaps, unambiguous);
    }

    /** The document, if nothing in it is late. Such a draft can be planned as well as streamed. */
    public Optional<Document> whole() {
        return gaps.isEmpty() ? Optional.of(document) : Optional.empty();
    }

    /**
     * This draft without duplicate names, as a live stream needs it. That visits every value, which a plan does not have to,
     * since it can start again if it meets a duplicate.
     */
    Draft unambiguous() {
        if (unambiguous) {
            return this;
        }
        return new Draft(
                hasDuplicateNames(document.root()) ? document.withoutDuplicateNames() : document, marks, gaps, true);
    }

    /** An array of {@link #unambiguous} drafts. */
    static Draft array(List<Draft> rows) {
        byte[] json = new byte
                [1 + rows.stream().mapToInt(row -> row.document.size() + 1).sum()];
        int end = 0;
        for (Draft row : rows) {
            json[end] = (byte) (end == 0 ? '[' : ',');
            row.document.copyTo(0, json, end + 1, row.document.size());
            end += 1 + row.document.size();
        }
        json[end] = ']';
        Document document = Document.of(json, Frame.WIDEST);
        List<Gap> gaps = new ArrayList<>();
        for (Node copy : document.root().children()) {
            rows.get(copy.index()).gaps.forEach(gap -> gaps.add(new Gap(sameIn(copy, gap.standIn), gap.late)));
        }
        PriorityStrategy marks = (root, marker) -> {
            for (Node copy : root.children()) {
                Draft row = rows.get(copy.index());
                row.marks.rank(
                        row.document.root(),
                        (first, last, priority, reason) ->
                                marker.mark(sameIn(copy, first), sameIn(copy, last), priority, reason));
            }
        };
        return new Draft(document, marks, gaps, true);
    }

    Document document() {
        return document;
    }

    PriorityStrategy marks() {
        return marks;
    }

    /** In the order of the document. */
    List<Gap> gaps() {
        return gaps;
    }

    /** Cancels the late values of a draft that will not be sent. */
    void discard() {
        gaps.forEach(gap -> gap.late.newArrival().cancel());
    }

    /** The counterpart of a value in a copy of its document. */
    private static Node sameIn(Node copy, Node value) {
        Node found = copy;
        while (found.start() < copy.start() + value.start()) {
            found = Objects.requireNonNull(found.firstChild()).seek(copy.start() + value.start());
        }
        return found;
    }

    private static boolean hasDuplicateNames(Node root) {
        for (Node node = root; node != null; node = node.hasChildren() ? node.firstChild() : node.following()) {
            if (node.hasDuplicateNames()) {
                return true;
            }
        }
        return false;
    }
}
