package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.diff.TextEdit.Step;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Compares two long strings. It finds ranges of equal bytes by hashing blocks of the old one, keeps the longest that are in
 * order (E4 has no jumps), and shrinks them to whole code points.
 */
final class TextDiffer {
    /** The length of a hashed block, and of the shortest range that is worth keeping. */
    private static final int BLOCK = 12;

    /** In a short string, blocks overlap, so that short matches are found too. */
    private static final int SHORT_BYTES = 1024;

    private static final int SHORT_BLOCK_SPACING = 4;
    private static final int MAX_BLOCKS = 1 << 16;
    private static final int MAX_CANDIDATES = 4;

    /** After each so many misses the search takes longer steps, so that unrelated strings cost little. */
    private static final int MISSES_PER_STEP = 64;

    private record Match(int oldStart, int newStart, int length) {
        int oldEnd() {
            return oldStart + length;
        }

        int newEnd() {
            return newStart + length;
        }
    }

    private final RawText oldText;
    private final RawText newText;
    private final Budget budget;

    // The closing quotes.
    private final int oldEnd;
    private final int newEnd;

    private boolean metLoneSurrogate;

    private TextDiffer(ValueDiffer values, Node before, Node after) {
        this.oldText = values.oldText;
        this.newText = values.newText;
        this.budget = values.budget;
        this.oldEnd = before.end() - 1;
        this.newEnd = after.end() - 1;
    }

    /** The edit, or null if the string is better replaced. */
    static @Nullable Edit diff(ValueDiffer values, Node before, Node after) {
        values.budget.spend((long) before.size() + after.size());
        TextDiffer differ = new TextDiffer(values, before, after);
        Collection<Match> matches = inOrder(differ.matches(before.start() + 1, after.start() + 1));
        // Text compresses better than counts do, so a splice must save a good part.
        int worthwhile = after.size() - after.size() / 4;
        if (after.size() - matches.stream().mapToInt(Match::length).sum() > worthwhile) {
            return null;
        }
        Edit edit = differ.edit(before.start() + 1, after, matches);
        return differ.metLoneSurrogate || edit.size() > worthwhile ? null : edit;
    }

    private List<Match> matches(int oldStart, int newStart) {
        int shorter = Math.min(oldEnd - oldStart, newEnd - newStart);
        int prefix = oldText.commonPrefix(oldStart, newText, newStart, shorter);
        int suffix = oldText.commonSuffix(oldEnd, newText, newEnd, shorter - prefix);
        Match head = new Match(oldStart, newStart, prefix);
        Match tail = new Match(oldEnd - suffix, newEnd - suffix, suffix);
        List<Match> matches = new ArrayList<>(List.of(head, tail));
        if (shorter - prefix - suffix >= 2 * BLOCK) {
            search(head, tail, matches);
        }
        return matches;
    }

    /** Adds the matches between two, in the order of the new string. */
    private void search(Match head, Match tail, List<Match> matches) {
        int length = tail.oldStart - head.oldEnd();
        int spacing = length < SHORT_BYTES ? SHORT_BLOCK_SPACING : Math.max(BLOCK, length / MAX_BLOCKS);
        HashIndex blocks = new HashIndex(length / spacing + 1);
        for (int at = head.oldEnd(); at + BLOCK <= tail.oldStart; at += spacing) {
            blocks.add(oldText.hash(at, at + BLOCK), at);
        }
        Match last = head;
        int misses = 0;
        for (int at = head.newEnd(); at + BLOCK <= tail.newStart; ) {
            // Text that repeats has no rare block, but may go on after an insertion or after a replacement.
            Match best = longer(null, last.oldEnd(), at, head, last, tail);
            best = longer(best, last.oldEnd() + at - last.newEnd(), at, head, last, tail);
            int entry = blocks.find(newText.hash(at, at + BLOCK));
            if (blocks.count(entry) <= MAX_CANDIDATES) {
                for (; entry != HashIndex.NONE; entry = blocks.next(entry)) {
                    best = longer(best, blocks.position(entry), at, head, last, tail);
                }
            }
            if (best == null) {
                at += 1 + misses++ / MISSES_PER_STEP;
            } else {
                budget.hold(1);
                matches.add(best);
                last = best;
                at = best.newEnd();
                misses = 0;
            }
        }
    }

    /** The match around two offsets, if there is one that is longer than the best so far, or else that. */
    private @Nullable Match longer(@Nullable Match best, int oldAt, int newAt, Match head, Match last, Match tail) {
        int most = Math.min(tail.oldStart - oldAt, tail.newStart - newAt);
        if (most < BLOCK || oldText.at(oldAt) != newText.at(newAt)) {
            return best;
        }
        int ahead = oldText.commonPrefix(oldAt, newText, newAt, most);
        if (ahead < BLOCK) {
            return best;
        }
        int behind =
                oldText.commonSuffix(oldAt, newText, newAt, Math.min(oldAt - head.oldEnd(), newAt - last.newEnd()));
        return best == null || ahead + behind > best.length
                ? new Match(oldAt - behind, newAt - behind, ahead + behind)
                : best;
    }

    /** Takes the longest matches first, each cut to what lies in the old string between those that it follows and precedes. */
    private static Collection<Match> inOrder(List<Match> matches) {
        matches.sort(Comparator.comparingInt(Match::length).reversed());
        TreeMap<Integer, Match> chosen = new TreeMap<>();
        for (Match match : matches) {
            Map.Entry<Integer, Match> earlier = chosen.lowerEntry(match.newStart);
            Map.Entry<Integer, Match> later = chosen.higherEntry(match.newStart);
            int from = Math.max(
                    match.oldStart, earlier == null ? 0 : earlier.getValue().oldEnd());
            int to = Math.min(match.oldEnd(), later == null ? Integer.MAX_VALUE : later.getValue().oldStart);
            if (to - from >= BLOCK / 2) {
                int newStart = match.newStart + from - match.oldStart;
                chosen.put(newStart, new Match(from, newStart, to - from));
            }
        }
        return chosen.values();
    }

    /** Walks both strings by code points, and keeps those that lie wholly in a match and are alike in both. */
    private Edit edit(int oldStart, Node after, Collection<Match> matches) {
        List<Step> steps = new ArrayList<>();
        int oldAt = oldStart;
        int newAt = after.start() + 1;
        int kept = 0;
        int skipped = 0;
        int insertedFrom = newAt;
        for (Match match : matches) {
            while (oldAt < match.oldEnd() && newAt < match.newEnd()) {
                int lead = (oldAt - match.oldStart) - (newAt - match.newStart);
                int length = oldCodePointLength(oldAt);
                if (lead > 0) {
                    newAt += newText.codePointLength(newAt);
                } else if (lead < 0
                        || oldAt < match.oldStart
                        || oldAt + length > match.oldEnd()
                        || length != newText.codePointLength(newAt)) {
                    oldAt += length;
                    skipped++;
                } else {
                    if (skipped > 0 || insertedFrom < newAt) {
                        steps.add(new Step(kept, skipped, insertedFrom, newAt));
                        kept = 0;
                        skipped = 0;
                    }
                    int plain = oldText.plainWords(oldAt + length, match.oldEnd());
                    kept += 1 + plain;
                    oldAt += length + plain;
                    newAt += length + plain;
                    insertedFrom = newAt;
                }
            }
        }
        for (; oldAt < oldEnd; oldAt += oldCodePointLength(oldAt)) {
            skipped++;
        }
        boolean appends = steps.isEmpty() && skipped == 0;
        if (skipped > 0 || insertedFrom < newEnd) {
            steps.add(new Step(kept, skipped, insertedFrom, newEnd));
        }
        return new TextEdit(after, steps, appends);
    }

    /** Also notes a lone low surrogate, which a splice in several frames might put behind a lone high one (E4). */
    private int oldCodePointLength(int offset) {
        int length = oldText.codePointLength(offset);
        metLoneSurrogate |= length == 6 && oldText.isLowSurrogate(offset);
        return length;
    }
}
