package dev.pjs.priority;

import dev.pjs.document.Document;
import dev.pjs.document.NameHashes;
import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.internal.JavaScriptOrder;
import dev.pjs.priority.RuleAutomaton.Match;
import dev.pjs.priority.RuleAutomaton.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Divides a document into the segments of an {@link Outline}, in one pass. It labels each value with the rule that selects
 * it or its nearest ancestor, or else with the strategy's span (P1). It moves by offsets, and goes only where a rule can
 * reach or a span of the strategy begins.
 */
final class Ranker {
    /** Takes the segments in order. The arguments are those that {@link Outline} gives back. */
    interface Sink {
        void run(int parent, int index, int entryStart, int end, int label, int containers);

        /** Returns the number by which the container is known as a parent. */
        int beginSplit(int parent, int index, int entryStart, int start, int label);

        void endSplit(int split, int end, boolean hasDistinctNames);
    }

    private static final int NO_RULE = -1;
    private static final int NOT_SPLIT = -1;

    /** Fewer bytes are read all the same, since a split container's names have to be checked and its children counted. */
    private static final int MIN_SKIPPED_BYTES = 512;

    private final Document document;
    private final RawText text;
    private final NameHashes names;
    private final Labels labels;
    private final Sink sink;
    private final List<Integer> namedContainers = new ArrayList<>();
    private boolean hasOneLabel = true;

    /** The strategy's span at the latest value that no rule covers, and the offset at which the next begins. */
    private int span = -1;

    private int nextSpanStart;

    /** The first opening brace after the start of the latest array that was searched for one. */
    private int nextBrace;

    Ranker(Document document, Labels labels, Sink sink) {
        this.document = document;
        this.text = new RawText(document);
        this.names = new NameHashes(document);
        this.labels = labels;
        this.sink = sink;
    }

    /** Ranks the document as the value of a place. If it is a later part of an array, the index is that of its first element. */
    Ranker run(Match place, int firstIndex) {
        int label = place.rule() == NO_RULE ? strategyLabel(0) : place.rule();
        noteIfNamed(place, 0);
        State inside = reachesInto(place.inside(), 0) ? place.inside() : null;
        if (inside != null || (place.rule() == NO_RULE && nextSpanStart < document.size())) {
            Level root = new Level(null, firstIndex);
            root.begin(0, 0, inside, place.rule(), label);
            walk(root);
        } else {
            sink.run(Outline.NO_PARENT, 0, 0, document.size(), label, Outline.UNCOUNTED);
        }
        return this;
    }

    /** The starts of the containers that a rule of names and indexes alone selects. */
    List<Integer> namedContainers() {
        return namedContainers;
    }

    /** Whether all values have the same priority for the same reason. */
    boolean hasOneLabel() {
        return hasOneLabel;
    }

    /** Each step starts at the bracket or comma before a child, or at the bracket after the last. */
    private void walk(Level root) {
        Level level = root;
        for (int offset = root.start; level != null; ) {
            if (text.isCloser(offset)) {
                level = level.leave(++offset);
                continue;
            }
            int entryStart = offset + 1;
            int start = level.isObject ? names.read(entryStart) : entryStart;
            Match match = level.matchNext(entryStart, start);
            int rule = match.rule() == NO_RULE ? level.rule : match.rule();
            int label = rule == NO_RULE ? strategyLabel(entryStart) : rule;
            if (label != level.runLabel) {
                level.relabel(entryStart, label);
            }
            if (!text.isContainer(start)) {
                offset = level.after(text.valueEnd(start));
                continue;
            }
            noteIfNamed(match, start);
            State inside = reachesInto(match.inside(), start) ? match.inside() : null;
            int end = inside == null ? text.valueEnd(start) : start;
            if (inside != null || (rule == NO_RULE && nextSpanStart < end)) {
                level = level.enter(entryStart, start, inside, rule, label);
                offset = start;
            } else {
                level.countContainer(entryStart);
                offset = level.after(end);
            }
        }
    }

    private int strategyLabel(int entryStart) {
        while (nextSpanStart <= entryStart) {
            span++;
            nextSpanStart = span + 1 < labels.byStrategy().size() ? nextSpan().entryStart() : Integer.MAX_VALUE;
        }
        return labels.ofSpan(span);
    }

    private Node nextSpan() {
        return labels.byStrategy().get(span + 1).first();
    }

    private void noteIfNamed(Match match, int start) {
        if (match.exact() && text.isContainer(start)) {
            namedContainers.add(start);
        }
    }

    /** Whether a rule can select anything inside a value. */
    private boolean reachesInto(@Nullable State state, int start) {
        if (state == null || !text.isContainer(start) || text.isCloser(start + 1)) {
            return false;
        } else if (text.at(start) == '{') {
            return state.reachesMembers();
        }
        return state.reachesElement(0) && (!state.picksOnlyNames() || mayHoldObject(start));
    }

    /** With this, {@code $..name} passes over a long array of numbers. */
    private boolean mayHoldObject(int array) {
        if (nextBrace <= array) {
            nextBrace = text.nextBrace(array);
        }
        return nextBrace == array + 1 || nextBrace < text.valueEnd(array);
    }

    /** The container that the walk is in at one depth. It is used again for each container of that depth. */
    private final class Level {
        final @Nullable Level outer;
        final int depth;
        final int firstIndex;

        @Nullable
        Level inner;

        // The container, and the steps that wait for its children if a rule can reach them.
        int entryStart;
        int start;
        boolean isObject;
        int rule;
        int label;

        @Nullable
        State state;

        int segment;
        int firstName;
        boolean skippedChildren;

        /** Up to this offset, it has been decided not to skip. */
        int readTo;

        /** The position of the child that the walk is at. */
        int index;

        // The run that the children so far end with.
        int runStart;
        int runIndex;
        int runLabel;
        int runContainers;

        Level(@Nullable Level outer, int firstIndex) {
            this.outer = outer;
            this.depth = outer == null ? 0 : outer.depth + 1;
            this.firstIndex = firstIndex;
        }

        void begin(int ownEntry, int ownStart, @Nullable State waiting, int ownRule, int ownLabel) {
            entryStart = ownEntry;
            start = ownStart;
            isObject = text.at(ownStart) == '{';
            rule = ownRule;
            label = ownLabel;
            state = waiting;
            segment = NOT_SPLIT;
            firstName = names.count();
            skippedChildren = false;
            index = -1;
            runLabel = ownLabel;
            beginRun(ownStart + 1, 0);
        }

        Level enter(int childEntry, int childStart, @Nullable State waiting, int childRule, int childLabel) {
            if (inner == null) {
                inner = new Level(this, 0);
            }
            inner.begin(childEntry, childStart, waiting, childRule, childLabel);
            return inner;
        }

        @Nullable
        Level leave(int end) {
            if (segment != NOT_SPLIT) {
                endRun(end - 1);
                sink.endSplit(segment, end, !isObject || (!skippedChildren && names.areDistinct(firstName)));
                if (outer != null) {
                    outer.beginRun(end + 1, outer.index + 1);
                }
            } else if (outer != null) {
                outer.countContainer(entryStart);
            } else {
                sink.run(Outline.NO_PARENT, 0, entryStart, end, label, Outline.UNCOUNTED);
            }
            names.dropFrom(firstName);
            return outer;
        }

        Match matchNext(int childEntry, int childStart) {
            index++;
            if (state != null && !isObject && !state.reachesElement(firstIndex + index)) {
                state = null;
            }
            if (state == null) {
                return Match.NOTHING;
            }
            return isObject
                    ? state.matchMember(names.last(), text, childEntry, childStart)
                    : state.matchElement(firstIndex + index);
        }

        /** Where to go on after a child that ends here. Those that neither rules nor the strategy single out are skipped. */
        int after(int childEnd) {
            return state != null || childEnd < readTo || text.isCloser(childEnd) ? childEnd : skip(childEnd);
        }

        private int skip(int childEnd) {
            int next = text.valueEnd(start) - 1;
            int nextIndex = 0;
            if (rule == NO_RULE && nextSpanStart < next) {
                Node child = nextSpan();
                while (child.depth() > depth + 1) {
                    child = child.parent();
                }
                nextIndex = child.index();
                next = child.entryStart() - 1;
            }
            if (next - childEnd < MIN_SKIPPED_BYTES) {
                readTo = next;
                return childEnd;
            }
            index = nextIndex - 1;
            skippedChildren = true;
            runContainers = Outline.UNCOUNTED;
            return next;
        }

        void countContainer(int childEntry) {
            boolean mayBeIndex = isObject && JavaScriptOrder.mayBeIndex(text.at(childEntry + 1));
            runContainers = mayBeIndex ? Outline.UNCOUNTED : runContainers + 1;
        }

        void relabel(int childEntry, int childLabel) {
            hasOneLabel = false;
            if (labels.differ(runLabel, childLabel)) {
                split();
                endRun(childEntry - 1);
                beginRun(childEntry, index);
            }
            runLabel = childLabel;
        }

        /** Makes this container and its ancestors split ones, from the outermost that is not one yet. */
        private void split() {
            Level level = this;
            while (level.outer != null && level.outer.segment == NOT_SPLIT) {
                level = level.outer;
            }
            while (segment == NOT_SPLIT) {
                level.beginSplit();
                level = level == this ? this : Objects.requireNonNull(level.inner);
            }
        }

        private void beginSplit() {
            if (outer == null) {
                segment = sink.beginSplit(Outline.NO_PARENT, 0, entryStart, start, label);
            } else {
                outer.endRun(entryStart - 1);
                segment = sink.beginSplit(outer.segment, outer.index, entryStart, start, label);
            }
        }

        private void beginRun(int childEntry, int childIndex) {
            runStart = childEntry;
            runIndex = childIndex;
            runContainers = 0;
        }

        private void endRun(int end) {
            if (runStart < end) {
                sink.run(segment, runIndex, runStart, end, runLabel, runContainers);
            }
        }
    }
}
