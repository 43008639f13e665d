package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.Row;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a {@link RowSource}. Closing it releases the source. */
public interface RowCursor extends Closeable {

    /** Returns the next row, which is valid until the next call, or null after the last. */
    @Nullable
    Row next() throws IOException;

    /** Whether {@link #next} is certain not to block waiting for input. */
    boolean isReady();
}
