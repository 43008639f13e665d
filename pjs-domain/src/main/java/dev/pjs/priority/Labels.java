package dev.pjs.priority;

import java.util.List;

/** Numbers the reasons for a priority: first each rule, then each span of the strategy. Immutable. */
final class Labels {
    private final List<Rule> rules;
    private final List<Span> byStrategy;
    private final Priority[] priorities;
    private final boolean byReason;

    /** If {@code byReason}, labels of equal priority are told apart too. */
    Labels(List<Rule> rules, List<Span> byStrategy, boolean byReason) {
        this.rules = rules;
        this.byStrategy = byStrategy;
        this.byReason = byReason;
        this.priorities = new Priority[rules.size() + byStrategy.size()];
        for (int label = 0; label < priorities.length; label++) {
            priorities[label] = isRule(label)
                    ? rules.get(label).priority()
                    : byStrategy.get(label - rules.size()).priority();
        }
    }

    /** The same labels, each of which differs from every other. */
    Labels byReason() {
        return new Labels(rules, byStrategy, true);
    }

    List<Span> byStrategy() {
        return byStrategy;
    }

    /** The label of the strategy's span with that index. */
    int ofSpan(int span) {
        return rules.size() + span;
    }

    boolean isRule(int label) {
        return label < rules.size();
    }

    /** Whether a document is cut between values with these labels. */
    boolean differ(int one, int other) {
        return byReason
                ? one != other
                : priority(one).value() != priority(other).value();
    }

    Priority priority(int label) {
        return priorities[label];
    }

    String reason(int label) {
        return isRule(label)
                ? "rule " + rules.get(label)
                : byStrategy.get(label - rules.size()).reason();
    }
}
