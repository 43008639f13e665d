package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.RecordType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An input of records: JSON text, an iterator or a publisher. */
public interface RowSource {

    /** Starts a pass over the records. From then on, closing the cursor releases the input. */
    RowCursor open(ReadOptions readOptions) throws IOException;

    /** Whether the input can be read more than once, which allows a first pass that infers the schema. */
    boolean isRepeatable();

    /** Frees a source that was never opened. */
    default void discard() throws IOException {}

    /** How much of the current pass is done, from 0 to 1; negative if that is not known. */
    default double fraction() {
        return -1;
    }

    /** The schema that the source itself declares, if any. It may be asked for before {@link #open}. */
    default @Nullable RecordType schema() throws IOException {
        return null;
    }
}
