package dev.pjs.infrastructure.record;

import java.io.IOException;
import java.io.OutputStream;

/** Where an output goes. */
interface Destination {

    OutputStream stream();

    /** The output is whole, and all of it has been flushed to the stream. */
    default void commit() throws IOException {}

    /** The output is not whole. */
    default void abandon() throws IOException {}

    /** Whether someone may be reading it while it is written. */
    default boolean isLive() {
        return true;
    }
}
