package dev.pjs.infrastructure.record.scan;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A consumer of rows that can do most of its work for several batches at once, on other threads. */
public interface BatchEncoder {
    /** The size that an encoded batch may reach. Little JSON can expand greatly, as when rows lack most columns. */
    int MAX_BYTES = 2 << 20;

    /** The rest of the work for one batch. It runs on the reading thread, in the order of the rows. */
    interface Encoded {
        void commit() throws IOException;
    }

    /**
     * Advances through a whole batch, on any thread, and changes no shared state. If it returns null or throws a
     * {@code RecordException}, the same rows are then given to the consumer one at a time, with their true numbers.
     */
    @Nullable
    Encoded encode(RowBatch rows) throws IOException;
}
