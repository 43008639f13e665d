package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;

/**
 * Bounds what one row becomes in columns. It cannot be split between batches, and a short text can fill many slots: each
 * {@code {}} in a list takes one in every field of its struct.
 */
final class RowSize {
    private static final long MOST_BYTES = 64 << 20;

    private RowSize() {}

    static void check(long bytes) {
        if (bytes > MOST_BYTES) {
            throw new Exceeded();
        }
    }

    /** Thrown where the row is not known. */
    static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        RecordException in(Row row) {
            return new RecordException(
                    row.number(), "a list takes too many bytes as columns: the limit is " + MOST_BYTES + " (fixed)");
        }
    }
}
