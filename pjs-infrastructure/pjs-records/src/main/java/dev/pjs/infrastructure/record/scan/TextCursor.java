package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the records in JSON text.
 *
 * <p>The records in the window are indexed together, as a {@link RowBatch}. If that fails they are indexed one at a time,
 * so that every valid record before an invalid one is delivered, and the error has the exact position.
 */
public abstract class TextCursor {
    private static final int MAX_BACKOFF = 64;

    final InputWindow window;
    private @Nullable RowBatch batch;
    private long number;
    private int backoff;
    private int nextBackoff = 1;

    TextCursor(InputWindow window) {
        this.window = window;
    }

    /** Loads at least one record, or returns false at the end of the input. */
    abstract boolean load() throws IOException;

    /**
     * Guesses, without scanning them, where the whole records after the window's position end. Returns the position if it
     * has no guess. A wrong guess is safe, because {@link #index} then fails.
     */
    int guessChunkEnd() {
        return window.position;
    }

    /** Indexes such a chunk, on any thread. Returns null unless it is just whole, valid records. */
    @Nullable
    RowBatch index(byte[] chunk) {
        return null;
    }

    public final @Nullable Row next() throws IOException {
        if (!hasLoaded() && !load()) {
            return null;
        }
        Objects.requireNonNull(batch).advance();
        number++;
        return batch;
    }

    public final boolean hasLoaded() {
        return batch != null && batch.hasNext();
    }

    /** How many records have been passed. */
    final long number() {
        return number;
    }

    /** Counts records that were taken from the window as a chunk. */
    final void skip(long records) {
        number += records;
    }

    /** Loads the record from the window's position to an offset. */
    final Document loadOne(int end) {
        Document record = window.readValue(end, number + 1);
        loadOne(record);
        return record;
    }

    final void loadOne(Document record) {
        loadAll(RowBatch.ofOne(record), window.position);
    }

    /** Loads a batch whose text ends at an offset. Returns false, and does nothing, if it is null. */
    final boolean loadAll(@Nullable RowBatch records, int end) {
        if (records != null) {
            records.numberAfter(number);
            batch = records;
            window.position = end;
        }
        return records != null;
    }

    /** Whether to try loading a batch speculatively. Repeated failures back off exponentially. */
    final boolean shouldTryFastPath() {
        backoff = Math.max(0, backoff - 1);
        return backoff == 0;
    }

    /** Records and returns the outcome of a speculative load. */
    final boolean recordFastPath(boolean succeeded) {
        backoff = succeeded ? 0 : nextBackoff + 1;
        nextBackoff = succeeded ? Math.max(1, nextBackoff / 2) : Math.min(2 * nextBackoff, MAX_BACKOFF);
        return succeeded;
    }
}
