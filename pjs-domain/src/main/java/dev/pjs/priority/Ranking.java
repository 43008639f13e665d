package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.internal.Internal;
import dev.pjs.priority.RuleAutomaton.Match;
import dev.pjs.priority.RuleAutomaton.State;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The priority of every value of one document, and the reason for it (P1): that of the last rule that selects the
 * value, else that of its nearest selected ancestor, else the strategy's. Immutable.
 */
@Internal
public final class Ranking {
    private static final String NO_RULE = "";

    private final List<Span> spans;
    private final List<Node> namedContainers = new ArrayList<>();
    private final RuleContext place;
    private final int firstIndex;

    Ranking(Document document, RuleContext place, PriorityStrategy strategy, int firstIndex) {
        this.place = place;
        this.firstIndex = firstIndex;
        MarkCollector byStrategy = new MarkCollector(document.root(), place.priority(), "the body");
        strategy.rank(document.root(), byStrategy);
        spans = place.rules().isEmpty()
                ? byStrategy.flatten()
                : overlay(select(document).flatten(), byStrategy.flatten());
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
        var runs = new BiConsumer<Node, Match>() {
            long count;
            int rule;
            int end = -2;

            @Override
            public void accept(Node value, Match match) {
                count += match.rule() == rule && value.entryStart() == end + 1 ? 0 : 1;
                rule = match.rule();
                end = value.end();
            }
        };
        walk(excerpt.document(), RuleContext.of(excerpt, rules), excerpt.part().from(), runs);
        return runs.count;
    }

    /** The whole document in order, cut wherever the priority or the reason may change. The first begins at the root. */
    public List<Span> spans() {
        return Collections.unmodifiableList(spans);
    }

    /** The containers that a rule of names and indexes alone selects. A receiver is told when each is whole (D3). */
    public List<Node> namedContainers() {
        return Collections.unmodifiableList(namedContainers);
    }

    /** The rules that select nothing in this document, which is often a mistake in the selector. */
    public List<Rule> unusedRules() {
        return place.unusedRules();
    }

    /** The priority of one value. */
    public Priority priorityOf(Node value) {
        int low = 0;
        for (int high = spans.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (spans.get(middle).first().start() <= value.start()) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return spans.get(low).priority();
    }

    /** What the rules and the strategy say of the place of a value that stands in for a later one. */
    public RuleContext placeOf(Node placeholder) {
        return walkTo(placeholder).inheriting(priorityOf(placeholder));
    }

    private RuleContext walkTo(Node value) {
        return value.depth() == 0 ? place : walkTo(value.parent()).child(value, indexOf(value, firstIndex));
    }

    private static int indexOf(Node child, int firstIndex) {
        return child.depth() == 1 ? firstIndex + child.index() : child.index();
    }

    private MarkCollector select(Document document) {
        List<Rule> rules = place.rules();
        String[] reasons = new String[rules.size()];
        for (int i = 0; i < reasons.length; i++) {
            reasons[i] = "rule " + rules.get(i);
        }
        MarkCollector marks =
                new MarkCollector(document.root(), place.priority(), place.isRuled() ? "a rule further out" : NO_RULE);
        walk(document, place, firstIndex, (node, match) -> {
            marks.addOrExtend(node, rules.get(match.rule()).priority(), reasons[match.rule()]);
            if (match.exact() && node.isContainer()) {
                namedContainers.add(node);
            }
        });
        return marks;
    }

    /** Visits each value that a rule selects, in order. */
    private static void walk(Document document, RuleContext place, int firstIndex, BiConsumer<Node, Match> selected) {
        Node node = document.root();
        // The state of each container on the way to the node, by depth.
        State[] states = new State[document.depth()];
        Match match = place.match();
        while (true) {
            if (match.rule() >= 0) {
                selected.accept(node, match);
            }
            State inside = match.inside();
            if (inside != null && node.hasChildren()) {
                states[node.depth()] = inside;
                node = node.firstChild();
            } else {
                node = node.following();
            }
            while (node != null && !states[node.depth() - 1].reaches(node, indexOf(node, firstIndex))) {
                node = node.parent().following();
            }
            if (node == null) {
                return;
            }
            match = states[node.depth() - 1].match(node, indexOf(node, firstIndex));
        }
    }

    /** The spans of the rules, with those of the strategy showing through wherever no rule applies. */
    private static List<Span> overlay(List<Span> byRules, List<Span> byStrategy) {
        List<Span> spans = new ArrayList<>(byRules.size() + byStrategy.size());
        int under = 0;
        for (int i = 0; i < byRules.size(); i++) {
            Span span = byRules.get(i);
            if (!span.reason().equals(NO_RULE)) {
                spans.add(span);
                continue;
            }
            while (startOf(byStrategy, under + 1) <= span.first().start()) {
                under++;
            }
            spans.add(new Span(
                    span.first(),
                    byStrategy.get(under).priority(),
                    byStrategy.get(under).reason()));
            while (startOf(byStrategy, under + 1) < startOf(byRules, i + 1)) {
                spans.add(byStrategy.get(++under));
            }
        }
        return spans;
    }

    private static int startOf(List<Span> spans, int index) {
        return index < spans.size() ? spans.get(index).first().start() : Integer.MAX_VALUE;
    }
}
