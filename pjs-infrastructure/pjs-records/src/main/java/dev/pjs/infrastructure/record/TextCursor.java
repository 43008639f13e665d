package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The records of a JSON text. They are indexed a window at a time, as the elements of one made-up array, which spreads the
 * fixed cost of an index over hundreds of them. Where that fails they are indexed one by one, so that every good record
 * before a bad one is delivered, and the error has the exact place.
 */
abstract class TextCursor implements Row {
    private static final int LONGEST_PAUSE = 64;

    final Window window;

    private byte[] minified = new byte[0];
    private @Nullable Node current;
    private @Nullable Node following;
    private long number;
    private int pause;
    private int nextPause = 1;

    TextCursor(Window window) {
        this.window = window;
    }

    /** Loads one record or more, or answers false after the last. */
    abstract boolean load() throws IOException;

    final @Nullable Row next() throws IOException {
        if (following == null && !load()) {
            return null;
        }
        Node record = Objects.requireNonNull(following);
        current = record;
        following = record.next();
        number++;
        return this;
    }

    final boolean hasLoaded() {
        return following != null;
    }

    /** Loads the record from the window's position to an offset. */
    final void loadOne(int end) {
        following = keep(window.take(end, number + 1));
    }

    /** Loads the elements of an array as records, if it is valid, and gives the array. */
    final @Nullable Node loadAll(byte[] array) {
        try {
            Node root = keep(Document.of(array, RecordLimits.ofDepth(window.limits.maxDepth() + 1)));
            following = root.firstChild();
            return root;
        } catch (InvalidJsonException | LimitExceededException foundAgainOneByOne) {
            return null;
        }
    }

    private Node keep(Document document) {
        if (minified.length < document.size()) {
            minified = new byte[Math.max(document.size(), Window.USUAL_BYTES + 2)];
        }
        document.copyTo(0, minified, 0, document.size());
        return document.root();
    }

    /** Whether to try a short cut. One that keeps failing is tried ever more rarely. */
    final boolean mayGuess() {
        pause = Math.max(0, pause - 1);
        return pause == 0;
    }

    /** Notes how a short cut went. After a wrong one, nothing is loaded. */
    final boolean guessed(boolean right) {
        if (!right) {
            following = null;
        }
        pause = right ? 0 : nextPause + 1;
        nextPause = right ? Math.max(1, nextPause / 2) : Math.min(2 * nextPause, LONGEST_PAUSE);
        return right;
    }

    @Override
    public final long number() {
        return number;
    }

    @Override
    public final Node json() {
        return Objects.requireNonNull(current);
    }

    @Override
    public final byte[] bytes() {
        return minified;
    }
}
