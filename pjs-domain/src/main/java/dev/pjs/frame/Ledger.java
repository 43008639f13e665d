package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver holds after the frames planned so far: one bit for each byte of the document.
 *
 * <p>A value owns the comma or opening bracket before it, and a container owns its closing bracket. So a value is held
 * if the bit before it is set, and whole if all its bits are.
 */
final class Ledger {
    private final Offsets held;

    /** The latest look ahead in the container at each depth, which stays true while a pass moves up to it. */
    private final @Nullable HeldAhead[] ahead;

    private final List<Watch> watches = new ArrayList<>();
    private boolean duplicateNames;

    Ledger(Document document) {
        held = new Offsets(document.size());
        ahead = new HeldAhead[document.depth() + 1];
    }

    /** Begins another pass from the start of the document. */
    void rewind() {
        Arrays.fill(ahead, null);
    }

    boolean holds(Node value) {
        return value.depth() == 0 || held.contains(value.entryStart() - 1);
    }

    /** Notes that a container has been sent empty, or that any other value has been begun. */
    void open(Node container) {
        add(container, container.size() > 2 ? container.start() : container.end());
        held.add(container.end() - 1, container.end());
        inspect(container);
    }

    boolean holdsWhole(Node value) {
        return held.nextGap(value.start()) >= value.end();
    }

    /** Notes that everything from a value's entry up to an offset has been sent. */
    void add(Node first, int end) {
        held.add(Math.max(0, first.entryStart() - 1), end);
    }

    /** Checks an object that frames will point into, or split, for what would make that ambiguous. */
    void inspect(Node container) {
        duplicateNames = duplicateNames || container.hasDuplicateNames();
    }

    /** If so, the frames are wrong, and must be planned again without the duplicates. */
    boolean metDuplicateNames() {
        return duplicateNames;
    }

    /** The first element of the same array that the receiver lacks: this one, or an earlier one. */
    Node firstMissing(Node element) {
        if (element.index() == 0 || held.contains(element.start() - 2)) {
            return element;
        }
        Node first = Objects.requireNonNull(element.parent().firstChild());
        return holds(first) ? first.seek(held.previous(element.start()) + 2) : first;
    }

    /** What the receiver holds of the same container, after a value that it lacks. */
    HeldAhead heldAfter(Node value) {
        HeldAhead known = ahead[value.depth()];
        if (known == null || value.start() >= known.end()) {
            known = new HeldAhead(value, known, this);
            ahead[value.depth()] = known;
        }
        return known;
    }

    /** The next value of the same container that the receiver holds. The closing bracket bounds the search. */
    @Nullable
    Node nextHeld(Node value) {
        int separator = held.next(value.end());
        return separator == value.parent().end() - 1 ? null : value.seek(separator + 1);
    }

    /** Asks {@link #takeFinished} to report this value once it is whole (D3). */
    void watch(Node value) {
        watches.add(new Watch(value));
    }

    /** The watched values that have become whole since the last call, without those inside another. */
    List<Node> takeFinished() {
        List<Node> finished = new ArrayList<>();
        for (int i = watches.size() - 1; i >= 0; i--) {
            Watch watch = watches.get(i);
            watch.firstGap = held.nextGap(watch.firstGap);
            if (watch.firstGap >= watch.value.end()) {
                finished.add(watches.remove(i).value);
            }
        }
        if (finished.size() < 2) {
            return finished;
        }
        finished.sort(Comparator.comparingInt(Node::start));
        List<Node> outermost = new ArrayList<>();
        for (Node value : finished) {
            if (outermost.isEmpty()
                    || value.start() >= outermost.get(outermost.size() - 1).end()) {
                outermost.add(value);
            }
        }
        return outermost;
    }

    private static final class Watch {
        final Node value;
        int firstGap;

        Watch(Node value) {
            this.value = value;
            this.firstGap = value.start();
        }
    }
}
