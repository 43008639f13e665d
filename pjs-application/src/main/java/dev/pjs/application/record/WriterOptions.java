package dev.pjs.application.record;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a format is told when it opens a writer. Immutable. */
public final class WriterOptions {
    /** No schema, and batches of the size that the format prefers. */
    public static final WriterOptions DEFAULT = new WriterOptions(null, IntUnaryOperator.identity());

    private final @Nullable RecordType schema;
    private final IntUnaryOperator batchBytes;

    private WriterOptions(@Nullable RecordType schema, IntUnaryOperator batchBytes) {
        this.schema = schema;
        this.batchBytes = batchBytes;
    }

    /** The type of every record. Only a format that {@linkplain RecordFormat#needsSchema needs it} may ask. */
    public RecordType schema() {
        if (schema == null) {
            throw new IllegalStateException("there is no schema, since the format did not say that it needs one");
        }
        return schema;
    }

    /**
     * How many bytes a batch may hold now: as many as preferred, or fewer while memory is short. Ask for each batch.
     */
    public int batchBytes(int preferred) {
        return batchBytes.applyAsInt(preferred);
    }

    /** These options with a schema. */
    public WriterOptions withSchema(RecordType schema) {
        return new WriterOptions(schema, batchBytes);
    }

    /** These options with a function that maps the preferred batch size to the allowed one, for {@link #batchBytes}. */
    public WriterOptions withBatchBytes(IntUnaryOperator batchBytes) {
        return new WriterOptions(schema, batchBytes);
    }
}
