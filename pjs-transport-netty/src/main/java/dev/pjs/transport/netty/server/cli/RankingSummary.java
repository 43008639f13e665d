package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Groups a ranking into the rows of {@code pjs explain}: the same member of many rows is one part, such as {@code $.items[*].name}. */
final class RankingSummary {
    /** An object with more members is treated as a map, and its keys are shown as {@code .*}. */
    private static final int MAX_NAMED_MEMBERS = 64;

    /**
     * Some values that share a priority and a reason.
     *
     * @param progress the fraction of its priority's bytes that has been sent when it is complete, from 0 to 1
     */
    record Part(String path, Priority priority, String reason, long bytes, double progress) {}

    private record Key(String pattern, String reason) {}

    /** The parts of one priority, in the order that they are sent. */
    private static final class Level {
        final Map<Key, Sum> sums = new LinkedHashMap<>();
        long bytes;
    }

    private static final class Sum {
        String path = "";
        long bytes;
        long wholeAfter;
    }

    private final Map<Priority, Level> levels = new TreeMap<>(Comparator.reverseOrder());
    private final int maxPartsPerPriority;

    private RankingSummary(int maxPartsPerPriority) {
        this.maxPartsPerPriority = maxPartsPerPriority;
    }

    /** Returns the parts in the order that they are sent. Those beyond the limit are merged into "(others)". */
    static List<Part> of(Ranking ranking, int maxPartsPerPriority) {
        RankingSummary parts = new RankingSummary(maxPartsPerPriority);
        List<Span> spans = ranking.spansByReason();
        for (int i = 0; i < spans.size(); i++) {
            parts.add(
                    spans.get(i),
                    i + 1 < spans.size() ? spans.get(i + 1).first().entryStart() : Integer.MAX_VALUE);
        }
        List<Part> list = new ArrayList<>();
        parts.levels.forEach((priority, level) -> level.sums.forEach((key, sum) ->
                list.add(new Part(sum.path, priority, key.reason, sum.bytes, (double) sum.wholeAfter / level.bytes))));
        return list;
    }

    /** Splits a span, which ends before the offset {@code limit}, into runs of adjacent siblings and counts each. */
    private void add(Span span, int limit) {
        Node node = span.first();
        while (node != null && node.entryStart() < limit) {
            if (node.end() > limit) {
                node = node.firstChild();
                continue;
            }
            Node last = node.seek(limit - 1);
            if (last.end() > limit) {
                last = node.seek(last.entryStart() - 1);
            }
            count(span, node, last);
            node = last.following();
        }
    }

    private void count(Span span, Node first, Node last) {
        Level level = levels.computeIfAbsent(span.priority(), none -> new Level());
        Key key = new Key(run(first, last, true), span.reason());
        boolean other = level.sums.size() >= maxPartsPerPriority && !level.sums.containsKey(key);
        Sum sum = level.sums.computeIfAbsent(other ? new Key("(others)", "see --all") : key, none -> new Sum());
        sum.path = other ? "(others)" : sum.bytes > 0 ? key.pattern : run(first, last, false);
        sum.bytes += last.end() - first.entryStart();
        level.bytes += last.end() - first.entryStart();
        sum.wholeAfter = level.bytes;
    }

    /** Formats the path of a run of siblings. With {@code anyRow}, row indexes and map keys become wildcards. */
    private static String run(Node first, Node last, boolean anyRow) {
        if (first.equals(last) || (anyRow && isRow(first))) {
            return path(first, anyRow);
        } else if (!first.isMember()) {
            return path(first.parent(), false)
                    + '['
                    + first.index()
                    + ':'
                    + (last.next() == null ? "" : last.index() + 1)
                    + ']';
        }
        return path(first, anyRow) + (last.index() == first.index() + 1 ? ", " : " to ") + step(last);
    }

    private static String path(Node node, boolean anyRow) {
        StringBuilder path = new StringBuilder();
        for (Node step = node; step.depth() > 0; step = step.parent()) {
            path.insert(0, anyRow && isRow(step) ? (step.isMember() ? ".*" : "[*]") : step(step));
        }
        return path.insert(0, '$').toString();
    }

    private static String step(Node node) {
        if (!node.isMember()) {
            return "[" + node.index() + ']';
        }
        return node.name().matches("[\\p{L}\\w@-]+") ? '.' + node.name() : "[" + new JsonString(node.name()) + ']';
    }

    private static boolean isRow(Node node) {
        return node.depth() > 0 && (!node.isMember() || node.parent().childCount() > MAX_NAMED_MEMBERS);
    }
}
