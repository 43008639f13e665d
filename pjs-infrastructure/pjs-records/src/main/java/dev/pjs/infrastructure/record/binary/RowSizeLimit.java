package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;

/**
 * Limits the size of one row in a columnar format. A row cannot be split between batches, and little JSON can expand
 * greatly: each {@code {}} in a list takes a slot in every field of its struct.
 */
final class RowSizeLimit {
    private static final long MAX_BYTES = 64 << 20;

    private RowSizeLimit() {}

    static void check(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new Exceeded();
        }
    }

    /** Thrown by columns, which do not know the row number. The writer converts it with {@link #in}. */
    static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        RecordException in(Row row) {
            return new RecordException(
                    row.number(), "a list takes too many bytes as columns: the limit is " + MAX_BYTES + " (fixed)");
        }
    }
}
