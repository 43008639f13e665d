package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The priority of every value of one document, and the reason for it (P1): that of the last rule that selects the
 * value, else that of its nearest selected ancestor, else the strategy's. For one thread at a time.
 */
@Internal
public final class Ranking {
    private final Document document;
    private final RuleContext place;
    private final int firstIndex;
    private final Labels labels;
    private final Outline outline;
    private final List<Integer> namedContainers;
    private final boolean uniform;

    Ranking(Document document, RuleContext place, PriorityStrategy strategy, int firstIndex) {
        this.document = document;
        this.place = place;
        this.firstIndex = firstIndex;
        this.labels = labelsOf(document, place, strategy);
        Outline.Builder segments = new Outline.Builder(document, labels);
        Ranker ranker = new Ranker(document, labels, segments).run(place.match(), firstIndex);
        this.outline = segments.build();
        this.namedContainers = ranker.namedContainers();
        this.uniform = ranker.hasOneLabel();
    }

    /** Applies rules and a strategy to a document. Visits only the parts that they reach. */
    public static Ranking of(Document document, List<Rule> rules, PriorityStrategy strategy) {
        return new Ranking(document, RuleContext.root(rules), strategy, 0);
    }

    /** The same for a part. The rules are written from the root of the whole document; the strategy sees only the part. */
    public static Ranking of(Excerpt excerpt, List<Rule> rules, PriorityStrategy strategy) {
        return RuleContext.of(excerpt, rules).rank(excerpt.document(), strategy, 0);
    }

    /**
     * How many runs of values these rules select, found without keeping any. A ranking takes memory in proportion, and a
     * short rule can select millions.
     */
    public static long countSelections(Document document, List<Rule> rules) {
        return countSelections(Part.WHOLE.cut(document), rules);
    }

    /** The same for a part. */
    public static long countSelections(Excerpt excerpt, List<Rule> rules) {
        RuleContext place = RuleContext.of(excerpt, rules);
        Labels labels =
                labelsOf(excerpt.document(), place, PriorityStrategy.flat()).byReason();
        var counter = new Ranker.Sink() {
            long runs;

            @Override
            public void run(int parent, int index, int entryStart, int end, int label, int containers) {
                runs += labels.isRule(label) ? 1 : 0;
            }

            @Override
            public int beginSplit(int parent, int index, int entryStart, int start, int label) {
                return 0;
            }

            @Override
            public void endSplit(int split, int end, boolean hasDistinctNames) {}
        };
        new Ranker(excerpt.document(), labels, counter)
                .run(place.match(), excerpt.part().from());
        return counter.runs;
    }

    /** The document, divided wherever the priority changes. */
    public Outline outline() {
        return outline;
    }

    /** Whether all of the document has one priority for one reason. */
    public boolean isUniform() {
        return uniform;
    }

    /** The whole document in order, cut wherever the priority changes. The first begins at the root. */
    public List<Span> spans() {
        return spansOf(outline, labels);
    }

    /** The same, cut also wherever only the reason may change. */
    public List<Span> spansByReason() {
        Labels distinct = labels.byReason();
        Outline.Builder segments = new Outline.Builder(document, distinct);
        new Ranker(document, distinct, segments).run(place.match(), firstIndex);
        return spansOf(segments.build(), distinct);
    }

    /** The containers that a rule of names and indexes alone selects. A receiver is told when each is whole (D3). */
    public List<Node> namedContainers() {
        List<Node> containers = new ArrayList<>();
        namedContainers.forEach(start -> containers.add(valueAt(start)));
        return containers;
    }

    /** The rules that select nothing in this document, which is often a mistake in the selector. */
    public List<Rule> unusedRules() {
        return place.unusedRules();
    }

    /** The priority of one value. */
    public Priority priorityOf(Node value) {
        return outline.priority(outline.segmentAt(value.entryStart()));
    }

    /** What the rules and the strategy say of the place of a value that stands in for a later one. */
    public RuleContext placeOf(Node placeholder) {
        return walkTo(placeholder).inheriting(priorityOf(placeholder));
    }

    private RuleContext walkTo(Node value) {
        return value.depth() == 0
                ? place
                : walkTo(value.parent()).child(value, value.index() + (value.depth() == 1 ? firstIndex : 0));
    }

    private Node valueAt(int start) {
        Node value = document.root();
        while (value.start() < start) {
            value = Objects.requireNonNull(value.firstChild()).seek(start);
        }
        return value;
    }

    private static Labels labelsOf(Document document, RuleContext place, PriorityStrategy strategy) {
        Node root = document.root();
        MarkCollector marks =
                new MarkCollector(root, place.priority(), place.isRuled() ? "a rule further out" : "the body");
        if (!place.isRuled()) {
            strategy.rank(root, marks);
        }
        return new Labels(place.rules(), marks.flatten(), false);
    }

    private static List<Span> spansOf(Outline outline, Labels labels) {
        List<Span> spans = new ArrayList<>();
        Map<Integer, String> reasons = new HashMap<>();
        Outline.Cursor cursor = outline.cursor();
        for (int segment = 0; segment < outline.size(); segment++) {
            int label = outline.label(segment);
            if (segment == 0 || labels.differ(outline.label(segment - 1), label)) {
                spans.add(new Span(
                        cursor.first(segment), labels.priority(label), reasons.computeIfAbsent(label, labels::reason)));
            }
        }
        return spans;
    }
}
