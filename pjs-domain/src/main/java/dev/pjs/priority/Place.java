package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.internal.Internal;
import dev.pjs.priority.RuleAutomaton.Match;
import dev.pjs.priority.RuleAutomaton.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place in a document, with the rules that can still select something inside it. It ranks the value that turns up
 * there as if that had been in the document all along. The places of one {@link Ranking} are for one thread at a time.
 */
@Internal
public final class Place {
    private static final Match NOTHING = new Match(-1, false, null);

    private final @Nullable RuleAutomaton automaton;
    private final Match match;
    private final Priority priority;
    private final boolean ruled;

    private Place(@Nullable RuleAutomaton automaton, Match match, Priority priority, boolean ruled) {
        this.automaton = automaton;
        this.match = match;
        this.priority = priority;
        this.ruled = ruled;
    }

    static Place root(List<Rule> rules) {
        RuleAutomaton automaton = rules.isEmpty() ? null : new RuleAutomaton(rules);
        return new Place(automaton, automaton == null ? NOTHING : automaton.root(), Priority.MEDIUM, false);
    }

    /**
     * Ranks the value of this place.
     *
     * @param marks counts where no rule selects the value or an ancestor
     * @param firstIndex if the value is a later part of an array, the index of its first element
     */
    public Ranking rank(Document value, PriorityStrategy marks, int firstIndex) {
        return new Ranking(value, this, marks, firstIndex);
    }

    /** The priority of whatever is not singled out inside. */
    public Priority priority() {
        return priority;
    }

    /** The most that the rules can give anything here or, of an array, anything from an index on. */
    public Priority highest(int fromIndex) {
        State inside = match.inside();
        return inside == null ? priority : inside.highest(fromIndex, priority);
    }

    Place child(Node child, int index) {
        State inside = match.inside();
        return new Place(automaton, inside == null ? NOTHING : inside.match(child, index), priority, isRuled());
    }

    Place inheriting(Priority own) {
        return new Place(automaton, new Match(-1, false, match.inside()), own, isRuled());
    }

    /** Whether a rule selects this place or an ancestor, which leaves a strategy no say. */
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
