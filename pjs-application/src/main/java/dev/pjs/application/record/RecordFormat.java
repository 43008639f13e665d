package dev.pjs.application.record;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A way to write records, such as CSV. Immutable: its own options are set before it is used. */
public interface RecordFormat {

    /** What {@code --to} and {@code ?format=} call it. */
    String name();

    /** The {@code Content-Type} of its output. */
    String mediaType();

    /** The endings of its files, without the dot, the usual one first. */
    default List<String> extensions() {
        return List.of(name());
    }

    /** Whether a writer must know the columns before the first row. A schema that was not declared is then inferred. */
    default boolean needsSchema() {
        return false;
    }

    /** Whether its output is text. Only text is compressed as a whole. */
    default boolean isText() {
        return true;
    }

    /**
     * Begins one output.
     *
     * @param out buffered already, so small writes are cheap. The caller flushes and closes it.
     */
    RecordWriter open(OutputStream out, WriterOptions options) throws IOException;
}
