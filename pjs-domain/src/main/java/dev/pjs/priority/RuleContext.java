package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Node;
import dev.pjs.internal.Internal;
import dev.pjs.priority.RuleAutomaton.Match;
import dev.pjs.priority.RuleAutomaton.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of rule matching at one position in a document. It ranks a late value that arrives there as if that had
 * been in the document all along. The contexts of one {@link Ranking} are for one thread at a time.
 */
@Internal
public final class RuleContext {
    private final @Nullable RuleAutomaton automaton;
    private final Match match;
    private final Priority priority;
    private final boolean ruled;

    /** If only a range of this array is sent, how many elements come before it. */
    private final int skipped;

    private RuleContext(@Nullable RuleAutomaton automaton, Match match, Priority priority, boolean ruled, int skipped) {
        this.skipped = skipped;
        this.automaton = automaton;
        this.match = match;
        this.priority = priority;
        this.ruled = ruled;
    }

    /** The root of a whole document. */
    public static RuleContext root(List<Rule> rules) {
        RuleAutomaton automaton = rules.isEmpty() ? null : new RuleAutomaton(rules);
        return new RuleContext(
                automaton, automaton == null ? Match.NOTHING : automaton.root(), Priority.MEDIUM, false, 0);
    }

    /** The root of an excerpt, under rules that are written from the root of the whole document. */
    public static RuleContext of(Excerpt excerpt, List<Rule> rules) {
        RuleContext place = root(rules);
        for (Excerpt.Step step : excerpt.route()) {
            place = place.enter(step);
        }
        return excerpt.document().root().isArray()
                ? place.skipping(excerpt.part().from())
                : place;
    }

    /** The place of a child, on the way to a part. It inherits what a rule gives this place. */
    public RuleContext enter(Excerpt.Step step) {
        State inside = match.inside();
        Priority inherited =
                match.rule() < 0 ? priority : rules().get(match.rule()).priority();
        return new RuleContext(
                automaton,
                inside == null ? Match.NOTHING : inside.match(step.name(), step.index()),
                inherited,
                isRuled(),
                0);
    }

    /** This place, for an array whose first elements are left out. */
    public RuleContext skipping(int elements) {
        return new RuleContext(automaton, match, priority, ruled, elements);
    }

    /**
     * Ranks the value of this place.
     *
     * @param marks counts where no rule selects the value or an ancestor
     * @param firstIndex if the value is a later part of an array, the index of its first element
     */
    public Ranking rank(Document value, PriorityStrategy marks, int firstIndex) {
        return new Ranking(value, this, marks, indexInWhole(firstIndex));
    }

    /** The priority of whatever is not singled out inside. */
    public Priority priority() {
        return priority;
    }

    /** The most that the rules can give anything here or, of an array, anything from an index on. */
    public Priority highest(int fromIndex) {
        State inside = match.inside();
        return inside == null ? priority : inside.highest(indexInWhole(fromIndex), priority);
    }

    private int indexInWhole(int index) {
        return skipped + index;
    }

    RuleContext child(Node child, int index) {
        State inside = match.inside();
        return new RuleContext(
                automaton,
                inside == null ? Match.NOTHING : inside.match(child.isMember() ? child.name() : null, index),
                priority,
                isRuled(),
                0);
    }

    RuleContext inheriting(Priority own) {
        return new RuleContext(automaton, new Match(-1, false, match.inside()), own, isRuled(), skipped);
    }

    /** Whether a rule selects this place or an ancestor, in which case the strategy is ignored. */
    boolean isRuled() {
        return ruled || match.rule() >= 0;
    }

    Match match() {
        return match;
    }

    List<Rule> rules() {
        return automaton == null ? List.of() : automaton.rules();
    }

    List<Rule> unusedRules() {
        return automaton == null ? List.of() : automaton.unused();
    }
}
