package dev.pjs.application.record;

import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a format is told when it opens a writer. Immutable. */
public final class WriterOptions {
    /** No schema, and batches of the size that the format prefers. */
    public static final WriterOptions DEFAULT = new WriterOptions(null, IntUnaryOperator.identity(), warning -> {});

    private final @Nullable RecordType schema;
    private final IntUnaryOperator batchBytes;
    private final Consumer<String> warnings;

    private WriterOptions(@Nullable RecordType schema, IntUnaryOperator batchBytes, Consumer<String> warnings) {
        this.warnings = warnings;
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
        return new WriterOptions(schema, batchBytes, warnings);
    }

    /** These options with a function that maps the preferred batch size to the allowed one, for {@link #batchBytes}. */
    public WriterOptions withBatchBytes(IntUnaryOperator batchBytes) {
        return new WriterOptions(schema, batchBytes, warnings);
    }

    /** Tells the user, in one line, that the output is probably not what was meant, and what to do about it. */
    public void warn(String message) {
        warnings.accept(message);
    }

    /** These options with a listener for {@link #warn}. */
    public WriterOptions withWarnings(Consumer<String> listener) {
        return new WriterOptions(schema, batchBytes, listener);
    }
}
