package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the records in JSON text, which also serves as the current row.
 *
 * <p>The records in the window are indexed together, as the elements of one synthetic array, which spreads the fixed
 * cost of an index over hundreds of them. If that fails they are indexed one at a time, so that every valid record
 * before an invalid one is delivered, and the error has the exact position.
 */
public abstract class TextCursor implements Row {
    private static final int MAX_BACKOFF = 64;

    final InputWindow window;

    private byte[] minified = new byte[0];
    private @Nullable Node current;
    private @Nullable Node nextRecord;
    private long number;
    private int backoff;
    private int nextBackoff = 1;

    TextCursor(InputWindow window) {
        this.window = window;
    }

    /** Loads at least one record, or returns false at the end of the input. */
    abstract boolean load() throws IOException;

    public final @Nullable Row next() throws IOException {
        if (nextRecord == null && !load()) {
            return null;
        }
        Node record = Objects.requireNonNull(nextRecord);
        current = record;
        nextRecord = record.next();
        number++;
        return this;
    }

    public final boolean hasLoaded() {
        return nextRecord != null;
    }

    /** Loads the record from the window's position to an offset. */
    final void loadOne(int end) {
        nextRecord = copyMinified(window.readValue(end, number + 1));
    }

    /** Loads the elements of an array as records. Returns the array, or null if it is invalid. */
    final @Nullable Node loadAll(byte[] array) {
        try {
            Node root = copyMinified(Document.of(array, RecordLimits.ofDepth(window.limits.maxDepth() + 1)));
            nextRecord = root.firstChild();
            return root;
        } catch (InvalidJsonException | LimitExceededException reportedByLoadOne) {
            return null;
        }
    }

    private Node copyMinified(Document document) {
        if (minified.length < document.size()) {
            minified = new byte[Math.max(document.size(), InputWindow.DEFAULT_BYTES + 2)];
        }
        document.copyTo(0, minified, 0, document.size());
        return document.root();
    }

    /** Whether to try loading a batch speculatively. Repeated failures back off exponentially. */
    final boolean shouldTryFastPath() {
        backoff = Math.max(0, backoff - 1);
        return backoff == 0;
    }

    /** Records and returns the outcome of a speculative load. After a failure, what it loaded is dropped. */
    final boolean recordFastPath(boolean succeeded) {
        if (!succeeded) {
            nextRecord = null;
        }
        backoff = succeeded ? 0 : nextBackoff + 1;
        nextBackoff = succeeded ? Math.max(1, nextBackoff / 2) : Math.min(2 * nextBackoff, MAX_BACKOFF);
        return succeeded;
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
