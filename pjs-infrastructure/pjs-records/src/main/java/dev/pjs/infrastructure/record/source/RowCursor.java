package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.Row;
import dev.pjs.infrastructure.record.scan.TextCursor;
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

    /** The cursor over JSON text that this one reads from, if it has one and that never waits for input. */
    default @Nullable TextCursor text() throws IOException {
        return null;
    }
}
