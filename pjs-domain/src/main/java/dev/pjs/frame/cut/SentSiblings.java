package dev.pjs.frame.cut;

import dev.pjs.document.Node;
import dev.pjs.frame.wire.JavaScriptOrder;
import java.util.Arrays;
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
    private static final Node[] NONE = {};

    private final int end;
    private final int containerEnd;
    private final @Nullable Node next;
    private @Nullable Node notIndex;
    private @Nullable Node notDigits;
    private Node[] anchors = NONE;
    private int anchorBytes;
    private boolean lookedFurther;

    /** Looks ahead from a value, reusing what an earlier look in the same container found beyond it. */
    SentSiblings(Node value, @Nullable SentSiblings earlier, SentRanges sentRanges) {
        containerEnd = value.parent().end();
        next = sentRanges.nextSent(value);
        end = next == null ? containerEnd - 1 : next.entryStart() - 1;
        if (next == null || !next.isMember()) {
            return;
        }
        addAnchor(next);
        if (!JavaScriptOrder.isDigits(next.name())) {
            return;
        }
        SentSiblings known =
                earlier != null && earlier.containerEnd == containerEnd && earlier.lookedFurther ? earlier : null;
        lookedFurther = true;
        notIndex = known != null && isAhead(known.notIndex, value)
                ? known.notIndex
                : firstNot(SentSiblings::isIndex, next, sentRanges);
        notDigits = known != null && isAhead(known.notDigits, value)
                ? known.notDigits
                : firstNot(JavaScriptOrder::isDigits, notIndex, sentRanges);
        addAnchor(notIndex);
        addAnchor(notDigits);
    }

    /** The offset up to which the receiver holds nothing. */
    public int end() {
        return end;
    }

    /** The value that starts there, unless the container ends there. */
    @Nullable
    Node next() {
        return next;
    }

    /** The members to name, in order. None in an array. */
    Node[] anchors() {
        return anchors;
    }

    int anchorBytes() {
        return anchorBytes;
    }

    /** The length of {@code ,"name":null}. */
    static int bytesOf(Node anchor) {
        return anchor.start() - anchor.entryStart() + 5;
    }

    private void addAnchor(@Nullable Node member) {
        if (member != null && (anchors.length == 0 || !member.equals(anchors[anchors.length - 1]))) {
            anchors = Arrays.copyOf(anchors, anchors.length + 1);
            anchors[anchors.length - 1] = member;
            anchorBytes += bytesOf(member);
        }
    }

    /** An earlier search that found nothing would find nothing again. */
    private static boolean isAhead(@Nullable Node found, Node value) {
        return found == null || found.start() > value.start();
    }

    private static @Nullable Node firstNot(Predicate<String> test, @Nullable Node from, SentRanges sentRanges) {
        Node member = from;
        while (member != null && test.test(member.name())) {
            member = sentRanges.nextSent(member);
        }
        return member;
    }

    private static boolean isIndex(String name) {
        return JavaScriptOrder.indexOf(name) != JavaScriptOrder.NO_INDEX;
    }
}
