package dev.pjs.frame.cut;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.internal.JavaScriptOrder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver already holds further on in a container, and so which members a frame must name to put new ones in
 * their place (M3).
 *
 * <p>The next held member is always named. JavaScript lists array indexes before all other names, so the next that is
 * not one is named too, as is the next that is not all digits. They differ for names such as {@code "02"}.
 */
public final class SentSiblings {
    /** A held member to name, by the offsets of its name and its value, and the next to name after it. */
    record Anchor(int entryStart, int start, @Nullable Anchor next) {
        /** The member after a comma. There is none after a closing brace. */
        static @Nullable Anchor after(int separator, RawText text) {
            return text.isCloser(separator) ? null : new Anchor(separator + 1, text.nameEnd(separator + 1) + 1, null);
        }

        static int bytesFrom(@Nullable Anchor first) {
            int bytes = 0;
            for (Anchor anchor = first; anchor != null; anchor = anchor.next) {
                bytes += anchor.bytes();
            }
            return bytes;
        }

        /** The length of {@code ,"name":null}. */
        int bytes() {
            return start - entryStart + 5;
        }

        boolean mayBeIndex(RawText text) {
            return JavaScriptOrder.mayBeIndex(text.at(entryStart + 1));
        }

        String name(RawText text) {
            return text.name(entryStart, start);
        }
    }

    /** The first held members of an object, after one that is all digits, that are not an index and not all digits. */
    private record Search(
            int containerEnd,
            @Nullable Anchor notIndex,
            @Nullable Anchor notDigits) {}

    private final int end;
    private @Nullable Anchor anchors;
    private @Nullable Search search;

    /** Looks ahead from a value, reusing what an earlier look in the same container found beyond it. */
    SentSiblings(Node value, @Nullable SentSiblings earlier, RawText text, OffsetSet held) {
        int containerEnd = value.parent().end();
        end = held.next(value.end()); // The closing bracket bounds the search.
        Anchor next = value.isMember() ? Anchor.after(end, text) : null;
        if (next != null && next.mayBeIndex(text) && JavaScriptOrder.isDigits(next.name(text))) {
            Search known = earlier != null && earlier.search != null && earlier.search.containerEnd == containerEnd
                    ? earlier.search
                    : null;
            Anchor notIndex = known != null && isAhead(known.notIndex, value)
                    ? known.notIndex
                    : firstNot(SentSiblings::isIndex, next, text, held);
            Anchor notDigits = known != null && isAhead(known.notDigits, value)
                    ? known.notDigits
                    : firstNot(JavaScriptOrder::isDigits, notIndex, text, held);
            search = new Search(containerEnd, notIndex, notDigits);
            prepend(notDigits);
            prepend(notIndex);
        }
        prepend(next);
    }

    /** The offset up to which the receiver holds nothing: that of a comma, or of the closing bracket. */
    public int end() {
        return end;
    }

    /** The first of the members to name. None in an array. */
    @Nullable
    Anchor anchors() {
        return anchors;
    }

    int anchorBytes() {
        return Anchor.bytesFrom(anchors);
    }

    private void prepend(@Nullable Anchor member) {
        if (member != null && (anchors == null || anchors.start != member.start)) {
            anchors = anchors == null ? member : new Anchor(member.entryStart, member.start, anchors);
        }
    }

    /** An earlier search that found nothing would find nothing again. */
    private static boolean isAhead(@Nullable Anchor found, Node value) {
        return found == null || found.start > value.start();
    }

    private static @Nullable Anchor firstNot(
            Predicate<String> test, @Nullable Anchor from, RawText text, OffsetSet held) {
        Anchor member = from;
        while (member != null && test.test(member.name(text))) {
            member = Anchor.after(held.next(text.valueEnd(member.start)), text);
        }
        return member;
    }

    private static boolean isIndex(String name) {
        return JavaScriptOrder.indexOf(name) != JavaScriptOrder.NO_INDEX;
    }
}
