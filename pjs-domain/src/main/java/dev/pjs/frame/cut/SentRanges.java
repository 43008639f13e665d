package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver holds after the frames planned so far: one bit for each byte of the document.
 *
 * <p>A value owns the comma or opening bracket before it, and a container owns its closing bracket. So a value is held
 * if the bit before it is set, and whole if all its bits are.
 */
public final class SentRanges {
    private final RawText text;
    private final OffsetSet held;
    private final Predicate<Node> hasDuplicateNames;

    /** The latest look ahead in the container at each depth, which stays true while a pass moves up to it. */
    private final @Nullable SentSiblings[] ahead;

    private final List<Watch> watches = new ArrayList<>();
    private boolean duplicateNames;

    /** For a document that has no duplicate names. */
    public SentRanges(Document document) {
        this(document, object -> false);
    }

    SentRanges(Document document, Predicate<Node> hasDuplicateNames) {
        this.hasDuplicateNames = hasDuplicateNames;
        text = new RawText(document);
        held = new OffsetSet(document.size());
        ahead = new SentSiblings[document.depth() + 1];
    }

    /** Begins another pass from the start of the document. */
    public void rewind() {
        Arrays.fill(ahead, null);
    }

    public boolean holds(Node value) {
        return holds(value.entryStart());
    }

    boolean holds(int entryStart) {
        return entryStart == 0 || held.contains(entryStart - 1);
    }

    /** Whether the receiver has the element before one that is not the first. The last byte of a held value is held. */
    boolean holdsElementBefore(int start) {
        return held.contains(start - 2);
    }

    /** The first held offset from this one on, inside a held container. */
    int nextHeld(int from) {
        return held.next(from);
    }

    /** Notes that a container has been sent empty, or that any other value has been begun. */
    public void open(Node container) {
        open(container.entryStart(), container.start(), container.end());
        inspect(container);
    }

    /** The same for a value that is known to have no duplicate names. */
    void open(int entryStart, int start, int end) {
        add(entryStart, end - start > 2 ? start : end);
        held.add(end - 1);
    }

    public boolean holdsWhole(Node value) {
        return held.nextGap(value.start()) >= value.end();
    }

    boolean holdsAll(int from, int to) {
        return held.containsAll(from, to);
    }

    /** Notes that everything from a value's entry up to an offset has been sent. */
    public void add(Node first, int end) {
        add(first.entryStart(), end);
    }

    void add(int entryStart, int end) {
        held.add(Math.max(0, entryStart - 1), end);
    }

    /** Checks an object that frames will point into, or split, for what would make that ambiguous. */
    void inspect(Node container) {
        duplicateNames = duplicateNames || hasDuplicateNames.test(container);
    }

    /** Whether a split object has duplicate names. If so, the document must be planned again without them. */
    boolean metDuplicateNames() {
        return duplicateNames;
    }

    /** The first element of the same array that the receiver lacks: this one, or an earlier one. */
    Node firstMissing(Node element) {
        if (element.index() == 0 || holdsElementBefore(element.start())) {
            return element;
        }
        Node first = Objects.requireNonNull(element.parent().firstChild());
        return holds(first) ? first.seek(held.previous(element.start()) + 2) : first;
    }

    /** What the receiver holds of the same container, after a value that it lacks. */
    public SentSiblings sentAfter(Node value) {
        SentSiblings known = ahead[value.depth()];
        if (known == null || value.start() >= known.end()) {
            known = new SentSiblings(value, known, text, held);
            ahead[value.depth()] = known;
        }
        return known;
    }

    /** Asks {@link #takeFinished} to report this value once it is whole (D3). */
    public void watch(Node value) {
        watches.add(new Watch(value));
    }

    /**
     * If a value is whole, has {@link #takeFinished} report it or the outermost ancestor that is whole too, and says so.
     * The root is reported only if it is watched: that of a chunk of rows is not the whole array.
     *
     * @param latest an offset in the value that has just been sent. A gap is most likely to come right after it.
     */
    public boolean announceIfWhole(Node value, int latest) {
        if (!holdsAll(latest, value.end()) || !holdsAll(value.start(), latest)) {
            return false;
        } else if (value.depth() == 0) {
            return watches.stream().anyMatch(watch -> watch.value.depth() == 0);
        }
        Node whole = value;
        while (whole.depth() > 1
                && holdsAll(whole.end(), whole.parent().end())
                && holdsAll(whole.parent().start(), whole.start())) {
            whole = whole.parent();
        }
        watch(whole);
        return true;
    }

    /** The watched values that have become whole since the last call, without those inside another. */
    public List<Node> takeFinished() {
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
