package dev.pjs.application.record;

import java.io.IOException;

/**
 * Writes the records of one output. Calls come one at a time, though not always from the same thread. The last is
 * {@link #finish} or {@link #abort}, and frees whatever the writer holds.
 */
public interface RecordWriter {

    /**
     * Writes a record, or adds it to a batch of bounded size. The row is valid only during the call.
     *
     * @throws RecordException if the format cannot hold it as it is
     */
    void write(Row row) throws IOException;

    /** The source is idle: passes on the records that are held back, if a reader could use them before the end. */
    default void flush() throws IOException {}

    /** Writes what is held back, and whatever marks the output as whole. If this throws, {@link #abort} follows. */
    default void finish() throws IOException {
        flush();
    }

    /**
     * Ends an output that is not whole, so that a reader fails on it. Leaving out a closing bracket or a footer is enough.
     * A format that looks whole wherever it stops must write something that is not valid.
     *
     * <p>It may follow a {@link #write} that threw halfway, and the stream may be broken.
     *
     * @param reason a sentence that readers of the output may see
     */
    void abort(String reason) throws IOException;
}
