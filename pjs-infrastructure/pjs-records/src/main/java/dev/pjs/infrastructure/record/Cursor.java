package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a source. */
interface Cursor extends Closeable {

    /** The next row, which is good until the next call; null after the last. */
    @Nullable
    Row next() throws IOException;

    /** Whether {@link #next} is sure not to wait. */
    boolean isReady();
}
