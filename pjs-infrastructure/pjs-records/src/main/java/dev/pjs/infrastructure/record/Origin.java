package dev.pjs.infrastructure.record;

import java.io.IOException;

/** Where records come from. */
interface Origin {

    /** Begins a pass. The cursor owns the source from then on. */
    Cursor open(Reading reading) throws IOException;

    /** Whether there can be more than one pass, and so a scan for the schema before the first row is written. */
    boolean isRepeatable();

    /** Frees a source that was never opened. */
    default void discard() throws IOException {}

    /** How much of the current pass is done, from 0 to 1; negative if that is not known. */
    default double fraction() {
        return -1;
    }
}
