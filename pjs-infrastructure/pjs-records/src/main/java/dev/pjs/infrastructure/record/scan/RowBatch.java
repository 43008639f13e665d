package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records that were indexed together, as the elements of one synthetic array, which spreads the fixed cost of an index
 * over hundreds of them. It steps through them, and is itself the current row.
 */
public final class RowBatch implements Row {
    private final Node root;
    private final byte[] bytes;
    private @Nullable Node current;
    private @Nullable Node next;
    private long number;

    private RowBatch(Document document, boolean isArray) {
        root = document.root();
        bytes = new byte[document.size()];
        document.copyTo(0, bytes, 0, bytes.length);
        next = isArray ? root.firstChild() : root;
    }

    static RowBatch ofOne(Document record) {
        return new RowBatch(record, false);
    }

    /** The elements of an array; or null if it is empty or invalid, which reading it record by record then explains. */
    static @Nullable RowBatch ofElements(byte[] array, Limits limits) {
        try {
            Document document = Document.of(array, RecordLimits.ofDepth(limits.maxDepth() + 1));
            return document.root().hasChildren() ? new RowBatch(document, true) : null;
        } catch (InvalidJsonException | LimitExceededException reportedLater) {
            return null;
        }
    }

    Node root() {
        return root;
    }

    /** Sets the number of the row before the first. Without it, rows are numbered within the batch. */
    void numberAfter(long previous) {
        number = previous;
    }

    boolean hasNext() {
        return next != null;
    }

    /** Moves to the next record, or returns false after the last. */
    public boolean advance() {
        Node record = next;
        if (record == null) {
            return false;
        }
        current = record;
        next = record.next();
        number++;
        return true;
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public Node json() {
        return Objects.requireNonNull(current);
    }

    @Override
    public byte[] bytes() {
        return bytes;
    }
}
