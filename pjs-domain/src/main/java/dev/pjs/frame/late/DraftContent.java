package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.frame.wire.Wire;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state behind a public {@code Draft}: a document, its own priorities, and its late values. Immutable. */
public final class DraftContent {
    private static final PriorityStrategy NO_MARKS = (root, marker) -> {};

    /** A late value, and the {@code null} that stands in for it. */
    public record LateEntry(Node placeholder, LateValue late) {}

    private final Document document;
    private final PriorityStrategy marks;
    private final List<LateEntry> lateEntries;

    /** Whether the document is known to have no duplicate names. One with late values always is. */
    private final boolean deduplicated;

    /** Worked out when first asked for, so that many parts of one draft cost one pass. */
    private volatile @Nullable DraftContent withoutDuplicates;

    DraftContent(Document document, PriorityStrategy marks, List<LateEntry> lateEntries, boolean deduplicated) {
        this.deduplicated = deduplicated;
        this.document = document;
        this.marks = marks;
        this.lateEntries = lateEntries;
    }

    /** A draft in which nothing is late yet. Of duplicate names, the first position and the last value count (D4). */
    public static DraftContent of(Document json) {
        return new DraftContent(json, NO_MARKS, List.of(), false);
    }

    /** A draft that is one late value. */
    static DraftContent of(LateValue late) {
        Document placeholder = Document.of("null");
        return new DraftContent(placeholder, NO_MARKS, List.of(new LateEntry(placeholder.root(), late)), true);
    }

    /** A part of a draft, and the draft's own priorities in it. */
    public record MarkedExcerpt(Excerpt excerpt, PriorityStrategy marks) {}

    /** Cuts a part out of a draft in which nothing is late. */
    public MarkedExcerpt cut(Part part) {
        if (part.isWhole() || marks.equals(NO_MARKS)) {
            return new MarkedExcerpt(part.cut(document), marks);
        }
        DraftContent whole = deduplicated();
        Node value = part.find(whole.document);
        Excerpt excerpt = part.cutAt(value);
        return new MarkedExcerpt(excerpt, new DraftCopy(value, excerpt).of(whole).marks);
    }

    /** Adds late values. Throws {@link IllegalArgumentException} unless each pointer names an unused {@code null}. */
    public DraftContent with(Map<JsonPointer, LateValue> values) {
        Document json = deduplicated().document;
        List<LateEntry> all = new ArrayList<>(lateEntries);
        PointerTree.find(json.root(), values, (placeholder, late) -> all.add(new LateEntry(placeholder, late)));
        all.sort(Comparator.comparingInt(entry -> entry.placeholder.start()));
        for (int i = 0; i < all.size(); i++) {
            Node placeholder = all.get(i).placeholder;
            if (placeholder.kind() != Node.Kind.NULL || (i > 0 && placeholder.equals(all.get(i - 1).placeholder))) {
                throw new IllegalArgumentException("'" + placeholder.pointer()
                        + "' has a value already (expected null in the place of a late one)");
            }
        }
        return new DraftContent(json, marks, List.copyOf(all), true);
    }

    /** This draft with priorities of its own. They win over the stream's strategy, and lose to its rules. */
    public DraftContent ranked(PriorityStrategy own) {
        return new DraftContent(document, Objects.requireNonNull(own, "own"), lateEntries, deduplicated);
    }

    /**
     * This draft without duplicate names, as a live stream needs it. That visits every value, which a plan does not have to,
     * since it can start again if it meets a duplicate.
     */
    public DraftContent deduplicated() {
        if (deduplicated) {
            return this;
        }
        DraftContent known = withoutDuplicates;
        if (known == null) {
            Document unique = hasDuplicateNames(document.root()) ? document.withoutDuplicateNames() : document;
            known = new DraftContent(unique, marks, lateEntries, true);
            withoutDuplicates = known;
        }
        return known;
    }

    /** An array of {@link #deduplicated} drafts. */
    static DraftContent array(List<DraftContent> rows) {
        byte[] json = new byte
                [1 + rows.stream().mapToInt(row -> row.document.size() + 1).sum()];
        int end = 0;
        for (DraftContent row : rows) {
            json[end] = (byte) (end == 0 ? '[' : ',');
            row.document.copyTo(0, json, end + 1, row.document.size());
            end += 1 + row.document.size();
        }
        json[end] = ']';
        Document document = Document.of(json, Wire.FRAME_LIMITS);
        List<LateEntry> lateEntries = new ArrayList<>();
        for (Node copy : document.root().children()) {
            rows.get(copy.index())
                    .lateEntries
                    .forEach(entry -> lateEntries.add(new LateEntry(sameIn(copy, entry.placeholder), entry.late)));
        }
        PriorityStrategy marks = (root, marker) -> {
            for (Node copy : root.children()) {
                DraftContent row = rows.get(copy.index());
                row.marks.rank(
                        row.document.root(),
                        (first, last, priority, reason) ->
                                marker.mark(sameIn(copy, first), sameIn(copy, last), priority, reason));
            }
        };
        return new DraftContent(document, marks, lateEntries, true);
    }

    public Document document() {
        return document;
    }

    public PriorityStrategy marks() {
        return marks;
    }

    /** In the order of the document. */
    public List<LateEntry> lateEntries() {
        return lateEntries;
    }

    /** Cancels the late values of a draft that will not be sent. */
    public void discard() {
        lateEntries.forEach(entry -> entry.late.discard());
    }

    void discardAllBut(Node placeholder) {
        lateEntries.stream()
                .filter(entry -> !entry.placeholder.equals(placeholder))
                .forEach(entry -> entry.late.discard());
    }

    /** The late value that this value stands in for, if any. */
    @Nullable
    LateValue lateAt(Node value) {
        return lateEntries.stream()
                .filter(entry -> entry.placeholder.equals(value))
                .map(LateEntry::late)
                .findFirst()
                .orElse(null);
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
