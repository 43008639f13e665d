package dev.pjs.application.record;

import dev.pjs.document.JsonBinding;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Records as a transport sees them. Make one with {@code Records}, of pjs-records. */
public interface RecordSource extends AutoCloseable {

    /** The formats that a reader may choose from, the default first. */
    List<RecordFormat> formats();

    /**
     * Writes every record, on this thread. The stream is flushed whenever the source is idle, maybe from another thread,
     * and at the end; it is left open. After a failure it holds nothing, or an output that its readers refuse.
     *
     * <p>To stop early, make the stream throw, and interrupt this thread in case it waits for the source.
     *
     * @throws RecordException if a record is bad
     */
    RecordCounts writeTo(OutputStream out, RecordFormat format) throws IOException;

    /** Gives a framework's mapper, for records that are objects and have been given none of their own. */
    @Internal
    default void defaultBinding(JsonBinding binding) {}

    /** Frees a source that will not be written after all. Writing frees it too. */
    @Override
    void close();
}
