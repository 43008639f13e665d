package dev.pjs.infrastructure.record;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.application.resource.FileJob;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.document.JsonBinding;
import dev.pjs.infrastructure.record.io.AtomicFile;
import dev.pjs.infrastructure.record.io.CountingBuffer;
import dev.pjs.infrastructure.record.io.Destination;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.source.JacksonObjects;
import dev.pjs.infrastructure.record.source.ObjectRow;
import dev.pjs.infrastructure.record.source.ReadOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes records one at a time, from code that pushes them. For a source that can be pulled, {@link Records} is shorter. Not
 * thread-safe.
 *
 * <pre>{@code
 * try (RecordSink sink = RecordSink.open(Path.of("orders.parquet")).schema(Order.class)) {
 *     for (Order order : page) {
 *         sink.write(order);
 *     }
 *     sink.finish();
 * }
 * }</pre>
 */
public final class RecordSink implements Closeable {
    private enum State {
        OPEN,
        FINISHED,
        ABORTED
    }

    private final Destination destination;
    private final @Nullable Path file;
    private final RecordFormat format;
    private final ReadOptions readOptions = new ReadOptions();
    private final ObjectRow objects = new ObjectRow(readOptions);
    private CountingBuffer out;
    private WriterOptions options = WriterOptions.DEFAULT;
    private @Nullable Class<?> javaType;
    private @Nullable RecordType unrefined;
    private boolean schemaDeclared;
    private boolean logicalTypes;
    private int sampleRows = SamplingWriter.DEFAULT_ROWS;
    private @Nullable RecordWriter writer;
    private long items;
    private long bytesAtAbort;
    private State state = State.OPEN;

    private RecordSink(Destination destination, @Nullable Path file, RecordFormat format) {
        this.destination = destination;
        this.file = destination.isLive() ? null : file;
        this.format = format;
        this.out = new CountingBuffer(destination.stream());
    }

    /** A sink for a file, in the format that its name ends in, such as {@code .csv} or {@code .ndjson.gz}. */
    public static RecordSink open(Path file) throws IOException {
        return open(file, RecordFormats.forFile(file));
    }

    /** A sink for a file, which appears under its name, or is replaced, only when it is whole. */
    public static RecordSink open(Path file, RecordFormat format) throws IOException {
        return new RecordSink(AtomicFile.open(file), file, format);
    }

    /** A sink for a stream, which it leaves open. */
    public static RecordSink open(OutputStream out, RecordFormat format) {
        return new RecordSink(() -> out, null, format);
    }

    /** Declares the schema, which is otherwise inferred from the first 10,000 records. */
    public RecordSink schema(RecordType schema) {
        requireUnwritten();
        options = options.withSchema(schema);
        schemaDeclared = true;
        javaType = null;
        return this;
    }

    /** Declares the schema as that of a Java type, as Jackson writes it. */
    public RecordSink schema(Class<?> type) {
        requireUnwritten();
        javaType = type;
        return this;
    }

    /** Sets what turns objects into JSON. */
    public RecordSink mapper(ObjectMapper mapper) {
        requireUnwritten();
        readOptions.mapper = mapper;
        readOptions.binding = null;
        return this;
    }

    /** As {@link Records#binding}. */
    public RecordSink binding(JsonBinding binding) {
        requireUnwritten();
        readOptions.binding = binding;
        return this;
    }

    /** As {@link Records#logicalTypes}. */
    public RecordSink logicalTypes() {
        requireUnwritten();
        logicalTypes = true;
        return this;
    }

    /** As {@link Records#onWarning}. */
    public RecordSink onWarning(Consumer<? super String> listener) {
        requireUnwritten();
        options = options.withWarnings(listener::accept);
        return this;
    }

    /** Checks memory and disk now and as the output grows, and makes batches smaller while either is short. */
    public RecordSink guard(ResourceGuard guard) throws IOException {
        requireUnwritten();
        try {
            FileJob job = guard.startFileJob(file, 0);
            if (file != null) {
                // Only files are stopped when resources run out. A stream has a reader, and may finish.
                out = new CountingBuffer(job.watch(destination.stream()));
            }
            options = options.withBatchBytes(preferred -> job.level().batch(preferred));
            return this;
        } catch (IOException error) {
            abort(error);
            throw error;
        }
    }

    void sample(int rows) {
        sampleRows = rows;
    }

    /** Declares a schema whose decimals and units of time are still to be taken from the first records. */
    void refine(RecordType schema) {
        unrefined = schema;
    }

    /** The writer's way to take whole batches, once it is open and if it has one. */
    @Nullable
    BatchEncoder batchEncoder() throws IOException {
        return writer() instanceof BatchEncoder encoder ? encoder : null;
    }

    void countBatch(int rows) {
        items += rows;
    }

    /**
     * Writes one record. If that fails, the output is abandoned.
     *
     * @param record whatever Jackson can write, a {@code Document}, {@code Node} or {@code JsonData}, or, for the protobuf format, a generated message
     * @throws RecordException if it does not fit
     */
    public void write(@Nullable Object record) throws IOException {
        writeRow(objects.next(record));
    }

    void writeRow(Row row) throws IOException {
        try {
            writer().write(row);
            items++;
        } catch (IOException | RuntimeException | Error failure) {
            abort(failure);
            throw failure;
        }
    }

    /** Writes out all that the format allows. If the schema is being inferred, the records so far determine it. */
    public void flush() throws IOException {
        try {
            if (items > 0 || state != State.OPEN) {
                writer().flush();
                out.flush();
            }
        } catch (IOException | RuntimeException | Error failure) {
            abort(failure);
            throw failure;
        }
    }

    /** Completes the output, and gives a file its name. */
    public RecordCounts finish() throws IOException {
        try {
            writer().finish();
            writer = null;
            out.flush();
            destination.commit();
            state = State.FINISHED;
            return counts();
        } catch (IOException | RuntimeException | Error failure) {
            abort(failure);
            throw failure;
        }
    }

    /** The records accepted so far, and the bytes written to the destination. */
    public RecordCounts counts() {
        return new RecordCounts(items, state == State.ABORTED ? bytesAtAbort : out.bytesWritten());
    }

    /**
     * Abandons an output that was not finished: no file appears, and a stream ends so that its reader fails.
     *
     * @throws IllegalStateException if it had to, so that a forgotten {@link #finish} does not pass for success
     */
    @Override
    public void close() {
        if (state == State.OPEN) {
            IllegalStateException unfinished =
                    new IllegalStateException("the sink was closed before finish(), so its output was abandoned");
            abort(unfinished);
            throw unfinished;
        }
    }

    long items() {
        return items;
    }

    boolean isLive() {
        return destination.isLive();
    }

    boolean isSampling() {
        return writer instanceof SamplingWriter sampler && sampler.isSampling();
    }

    /** Aborts the output, adding any further error to the failure as suppressed. Does nothing if already ended. */
    void abort(Throwable failure) {
        if (state != State.OPEN) {
            return;
        }
        state = State.ABORTED;
        bytesAtAbort = out.bytesWritten();
        if (!destination.isLive() || (items == 0 && bytesAtAbort == 0)) {
            out.discardOutput();
        }
        // The reason goes into the output. Only errors about a record are shown; others may reveal internals.
        String reason = failure instanceof RecordException ? String.valueOf(failure.getMessage()) : "the source failed";
        Closeable cleanup = destination::abort;
        try (cleanup) {
            if (writer != null) {
                writer.abort(reason);
            }
            out.flush();
        } catch (IOException | RuntimeException another) {
            if (another != failure) {
                failure.addSuppressed(another);
            }
        }
    }

    private RecordWriter writer() throws IOException {
        if (state != State.OPEN) {
            throw new IllegalStateException(state == State.FINISHED ? "the sink is finished" : "the sink has failed");
        } else if (writer == null) {
            if (javaType != null && readOptions.binding == null) {
                RecordType type = JacksonObjects.schema(javaType, readOptions, logicalTypes);
                unrefined = logicalTypes ? type : null;
                schema(type);
            }
            writer = (schemaDeclared && unrefined == null) || !format.needsSchema()
                    ? format.open(out, options)
                    : new SamplingWriter(this::openSampled, sampleRows, logicalTypes);
        }
        return writer;
    }

    private RecordWriter openSampled(SchemaInference sample) throws IOException {
        if (unrefined != null) {
            return format.open(out, options.withSchema(sample.refine(unrefined)));
        }
        sample.warnings().forEach(options::warn);
        return format.open(out, options.withSchema(sample.schema()));
    }

    private void requireUnwritten() {
        if (writer != null || state != State.OPEN) {
            throw new IllegalStateException("a sink is set up before its first record");
        }
    }
}
