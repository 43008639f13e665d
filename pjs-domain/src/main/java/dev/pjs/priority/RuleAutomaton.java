package dev.pjs.priority;

import dev.pjs.document.NameHashes;
import dev.pjs.document.RawText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * All the rules at once, as an automaton that moves from a container to a child. Its states are built as the document
 * calls for them, so the thousandth row costs one look-up a member, however many rules there are.
 */
final class RuleAutomaton {
    /** Wildcards under {@code ..} can make the number of states explode. This many steps are tested at most. */
    private static final int MAX_WORK = 2_000_000;

    /** Up to this many names are compared by their hashes, which decodes nothing. */
    private static final int FEW_NAMES = 8;

    /** A step of a rule that is yet to be taken. */
    private record Position(int rule, Step step, boolean last) {}

    /**
     * What the rules say of one value.
     *
     * @param rule the last rule that selects it, or -1
     * @param exact whether a rule of names and indexes alone selects it
     * @param inside the state for its children, unless no rule can select any
     */
    record Match(int rule, boolean exact, @Nullable State inside) {
        static final Match NOTHING = new Match(-1, false, null);
    }

    private final List<Position> positions = new ArrayList<>();
    private final Map<BitSet, State> states = new HashMap<>();
    private final List<Rule> rules;
    private final BitSet used = new BitSet();
    private int work;

    RuleAutomaton(List<Rule> rules) {
        this.rules = rules;
    }

    Match root() {
        BitSet firstSteps = new BitSet();
        BitSet selecting = new BitSet();
        for (int rule = 0; rule < rules.size(); rule++) {
            List<Step> steps = rules.get(rule).selector().steps();
            selecting.set(rule, steps.isEmpty());
            firstSteps.set(positions.size(), !steps.isEmpty());
            for (int i = 0; i < steps.size(); i++) {
                positions.add(new Position(rule, steps.get(i), i == steps.size() - 1));
            }
        }
        return match(selecting, firstSteps);
    }

    List<Rule> rules() {
        return rules;
    }

    /** The rules that have selected nothing so far. */
    List<Rule> unused() {
        List<Rule> unused = new ArrayList<>();
        for (int rule = used.nextClearBit(0); rule < rules.size(); rule = used.nextClearBit(rule + 1)) {
            unused.add(rules.get(rule));
        }
        return List.copyOf(unused);
    }

    private Match match(BitSet selecting, BitSet next) {
        used.or(selecting);
        boolean exact = false;
        for (int rule = selecting.nextSetBit(0); rule >= 0; rule = selecting.nextSetBit(rule + 1)) {
            exact |= rules.get(rule).selector().isExact();
        }
        return new Match(
                selecting.length() - 1, exact, next.isEmpty() ? null : states.computeIfAbsent(next, State::new));
    }

    /** The steps that wait for the children of one container. */
    final class State {
        private final BitSet waiting;
        private final Map<String, Integer> nameClasses = new HashMap<>();
        private final String[] names;
        private final long[] nameHashes;

        /** The indexes at which some step begins or stops picking elements. */
        private final int[] bounds;

        /** One match for each class of children that the steps cannot tell apart: names, other members, ranges. */
        private final @Nullable Match[] matches;

        private int elementsThatMatter;
        private boolean membersMatter;
        private boolean onlyNames = true;

        private State(BitSet waiting) {
            this.waiting = waiting;
            TreeSet<Integer> indexes = new TreeSet<>();
            for (int i = waiting.nextSetBit(0); i >= 0; i = waiting.nextSetBit(i + 1)) {
                Step step = positions.get(i).step();
                if (step.name() != null) {
                    nameClasses.putIfAbsent(step.name(), nameClasses.size());
                } else {
                    onlyNames = false;
                    indexes.add(step.from());
                    indexes.add(step.to());
                }
                elementsThatMatter = Math.max(elementsThatMatter, step.anyDepth() ? Integer.MAX_VALUE : step.to());
                membersMatter |= step.anyDepth() || step.name() != null || step.form() == Step.Form.WILDCARD;
            }
            names = new String[nameClasses.size()];
            nameClasses.forEach((name, slot) -> names[slot] = name);
            nameHashes = new long[names.length];
            Arrays.setAll(nameHashes, slot -> NameHashes.of(names[slot]));
            bounds = new int[indexes.size()];
            Arrays.setAll(bounds, i -> indexes.pollFirst());
            matches = new Match[names.length + 1 + bounds.length + 1];
        }

        /** Whether a rule can select a member, or anything inside one. */
        boolean reachesMembers() {
            return membersMatter;
        }

        /** Whether a rule can select this element, a later one, or anything inside them. */
        boolean reachesElement(int index) {
            return index < elementsThatMatter;
        }

        /** Whether every step waits for a name, so that nothing is selected where there is no object. */
        boolean picksOnlyNames() {
            return onlyNames;
        }

        /** Matches the member whose name has this hash, and whose entry and value start at these offsets. */
        Match matchMember(long hash, RawText text, int entryStart, int start) {
            int slot = nameClass(hash, text, entryStart, start);
            Match known = matches[slot];
            return known != null ? known : learn(slot, text.name(entryStart, start), 0);
        }

        Match matchElement(int index) {
            int slot = names.length + 1 + rangeOf(index);
            Match known = matches[slot];
            return known != null ? known : learn(slot, null, index);
        }

        /** Matches the member with that name or, if there is no name, that element. */
        Match match(@Nullable String name, int index) {
            if (name == null) {
                return matchElement(index);
            }
            int slot = nameClasses.getOrDefault(name, names.length);
            Match known = matches[slot];
            return known != null ? known : learn(slot, name, 0);
        }

        private Match learn(int slot, @Nullable String name, int index) {
            Match match = work(name, index);
            matches[slot] = match;
            return match;
        }

        /**
         * The most that a member, or an element from an index on, or anything inside them, can have.
         *
         * @param inherited what a child has that no rule selects
         */
        Priority highest(int fromIndex, Priority inherited) {
            Priority highest = Priority.MIN;
            boolean inherits = true;
            for (int i = waiting.nextSetBit(0); i >= 0; i = waiting.nextSetBit(i + 1)) {
                Position position = positions.get(i);
                Step step = position.step();
                if (fromIndex == 0 || step.anyDepth() || step.to() > fromIndex) {
                    highest = Collections.max(
                            List.of(highest, rules.get(position.rule()).priority()));
                }
                inherits &= !(fromIndex > 0
                        && position.last()
                        && step.from() <= fromIndex
                        && step.to() == Integer.MAX_VALUE);
            }
            return inherits ? Collections.max(List.of(highest, inherited)) : highest;
        }

        private int nameClass(long hash, RawText text, int entryStart, int start) {
            if (names.length > FEW_NAMES || (hash == NameHashes.ESCAPED && names.length > 0)) {
                return nameClasses.getOrDefault(text.name(entryStart, start), names.length);
            }
            int slot = 0;
            while (slot < names.length && !(nameHashes[slot] == hash && text.hasName(entryStart, start, names[slot]))) {
                slot++;
            }
            return slot;
        }

        private int rangeOf(int index) {
            int found = Arrays.binarySearch(bounds, index);
            return found >= 0 ? found + 1 : -found - 1;
        }

        /** Tests every waiting step on a child. */
        private Match work(@Nullable String name, int index) {
            work += waiting.cardinality() + waiting.length() / Long.SIZE + 16;
            if (work > MAX_WORK) {
                throw new InvalidRuleException(
                        "these rules are too costly for this document: use fewer steps after '..'");
            }
            BitSet selecting = new BitSet();
            BitSet next = new BitSet();
            for (int i = waiting.nextSetBit(0); i >= 0; i = waiting.nextSetBit(i + 1)) {
                Position position = positions.get(i);
                if (position.step().anyDepth()) {
                    next.set(i);
                }
                if (position.step().picks(name, index)) {
                    if (position.last()) {
                        selecting.set(position.rule());
                    } else {
                        next.set(i + 1);
                    }
                }
            }
            return RuleAutomaton.this.match(selecting, next);
        }
    }
}
