package dev.pjs.infrastructure.record;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import dev.pjs.infrastructure.record.source.IteratorSource;
import dev.pjs.infrastructure.record.source.JavaSchema;
import dev.pjs.infrastructure.record.source.JsonTextSource;
import dev.pjs.infrastructure.record.source.ObjectRow;
import dev.pjs.infrastructure.record.source.PublisherSource;
import dev.pjs.infrastructure.record.source.ReadOptions;
import dev.pjs.infrastructure.record.source.RowCursor;
import dev.pjs.infrastructure.record.source.RowSource;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A list of records of any length, on its way to a file or a stream in flat memory.
 *
 * <pre>{@code
 * Records.read(Path.of("shop.json.gz")).at("/orders").writeTo(Path.of("orders.parquet"));
 * Records.of(orders).schema(Order.class).writeTo(out, RecordFormats.csv());
 * }</pre>
 *
 * <p>The methods that set something return this same object, which is not thread-safe. A file or a collection can be
 * written many times. Any other source is read once, and is closed or cancelled however that ends. An object is whatever
 * {@link RecordSink#write} takes.
 */
public final class Records implements RecordSource {
    private static final int ROWS_PER_REPORT = 1024;

    private final RowSource rowSource;
    private final ReadOptions readOptions = new ReadOptions();
    private @Nullable RecordType schema;
    private @Nullable Class<?> javaType;
    private int sampleRows = SamplingWriter.DEFAULT_ROWS;
    private long rowsPerFlush = Long.MAX_VALUE;
    private @Nullable List<RecordFormat> formats;
    private @Nullable ResourceGuard guard;
    private Consumer<? super Progress> listener = progress -> {};
    private boolean consumed;

    Records(RowSource rowSource) {
        this.rowSource = rowSource;
    }

    /**
     * The records of a JSON array or of JSON Lines, in UTF-8, UTF-16 or UTF-32, and perhaps compressed with gzip or zstd.
     * A text that begins with {@code [} is one array, unless the file is named {@code .ndjson} or {@code .jsonl}.
     */
    public static Records read(Path file) throws IOException {
        return new Records(JsonTextSource.of(file));
    }

    /** As {@link #read(Path)}, from a stream. */
    public static Records read(InputStream json) {
        return new Records(JsonTextSource.of(json));
    }

    /** As {@link #read(Path)}, from a document of a store, within the server's limits. */
    @Internal
    public static Records read(DocumentStore.Version stored, String name, Settings settings) throws IOException {
        return new Records(JsonTextSource.stored(stored::open, name, stored.bytes())).limits(RecordLimits.of(settings));
    }

    /** The elements of a collection. */
    public static Records of(Collection<?> objects) {
        return new Records(new IteratorSource(objects::iterator, true, () -> {}));
    }

    /** What an iterator gives. It is closed afterwards if it is {@link AutoCloseable}. */
    public static Records of(Iterator<?> objects) {
        return new Records(new IteratorSource(() -> objects, false, IteratorSource.closing(objects)));
    }

    /** The elements of a stream. */
    public static Records of(Stream<?> objects) {
        return new Records(new IteratorSource(objects::iterator, false, objects::close));
    }

    /** What a publisher gives. It is asked for at most 64 records more than have been written. */
    public static Records of(Flow.Publisher<?> objects) {
        return new Records(new PublisherSource(objects));
    }

    /** Says that the text is one document, with the records in the array at this JSON Pointer. */
    public Records at(String pointer) {
        requireText("at");
        readOptions.array = JsonPointer.of(pointer);
        readOptions.lines = false;
        return this;
    }

    /** Says that the text is JSON Lines, even if its first record is an array. */
    public Records lines() {
        requireText("lines");
        readOptions.array = null;
        readOptions.lines = true;
        return this;
    }

    /** Declares the schema, for the formats that need one. */
    public Records schema(RecordType type) {
        schema = type;
        javaType = null;
        return this;
    }

    /** Declares the schema as that of a Java type, as Jackson writes it. */
    public Records schema(Class<?> type) {
        javaType = type;
        return this;
    }

    /** Sets how many rows, up to 8 MiB of them, give the schema of a source that is read once. The default is 10,000. */
    public Records sample(int rows) {
        sampleRows = positive("sample", rows);
        return this;
    }

    /** Flushes after every so many rows, besides every 64 KiB and whenever the source is idle. */
    public Records flushEvery(int rows) {
        rowsPerFlush = positive("flushEvery", rows);
        return this;
    }

    /** Sets how large and deep one record may be. The default is 16 MiB, nested 512 deep. */
    public Records limits(Limits ofOneRecord) {
        readOptions.limits = ofOneRecord;
        return this;
    }

    /** Sets what turns objects into JSON. The default writes dates and times as ISO 8601, and refuses NaN. */
    public Records mapper(ObjectMapper mapper) {
        readOptions.mapper = mapper;
        return this;
    }

    /** As {@link RecordSink#guard}. */
    public Records guard(ResourceGuard resources) {
        guard = resources;
        return this;
    }

    /** Sets a listener, which is called on the writing thread about every thousand rows. */
    public Records onProgress(Consumer<? super Progress> progress) {
        listener = progress;
        return this;
    }

    /** Sets the formats that a reader over HTTP may choose from. The first is the default. */
    public Records offer(RecordFormat first, RecordFormat... others) {
        formats = Stream.concat(Stream.of(first), Stream.of(others)).toList();
        return this;
    }

    @Override
    public List<RecordFormat> formats() {
        return formats != null ? formats : RecordFormats.all();
    }

    /** Writes a file in the format that its name ends in, such as {@code .csv} or {@code .ndjson.gz}. */
    public RecordCounts writeTo(Path file) throws IOException {
        try (Records source = this) {
            return source.writeTo(file, RecordFormats.forFile(file));
        }
    }

    /**
     * Writes a file, which appears under its name, or is replaced, only when it is whole.
     *
     * @throws RecordException if a record is bad
     */
    public RecordCounts writeTo(Path file, RecordFormat format) throws IOException {
        try (Records source = this) {
            return source.copyTo(RecordSink.open(file, format), format);
        }
    }

    @Override
    public RecordCounts writeTo(OutputStream out, RecordFormat format) throws IOException {
        try (Records source = this) {
            return source.copyTo(RecordSink.open(out, format), format);
        }
    }

    /** The narrowest schema that holds every record. It takes a pass over them all. */
    public RecordType inferSchema() throws IOException {
        SchemaInference inference = new SchemaInference();
        try (RowCursor cursor = open()) {
            for (Row row = cursor.next(); row != null; row = cursor.next()) {
                inference.add(row);
                report(true, row);
            }
        }
        return inference.schema();
    }

    @Override
    public void close() {
        try {
            if (!consumed) {
                consumed = true;
                rowSource.discard();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private RecordCounts copyTo(RecordSink sink, RecordFormat format) throws IOException {
        try {
            prepare(sink, format);
            // The source is closed before the output is finished, since closing may be where it fails.
            try (RowCursor cursor = open();
                    IdleFlusher flusher = new IdleFlusher(sink)) {
                long untilFlush = rowsPerFlush;
                for (Row row = flusher.next(cursor); row != null; row = flusher.next(cursor)) {
                    sink.writeRow(row);
                    report(false, row);
                    if (--untilFlush == 0) {
                        untilFlush = rowsPerFlush;
                        sink.flush();
                    }
                }
            }
            return sink.finish();
        } catch (IOException | RuntimeException | Error failure) {
            sink.abort(failure);
            throw failure;
        }
    }

    private void prepare(RecordSink sink, RecordFormat format) throws IOException {
        sink.sample(sampleRows);
        if (guard != null) {
            sink.guard(guard);
        }
        if (javaType != null) {
            sink.schema(JavaSchema.of(javaType, ObjectRow.mapper(readOptions)));
        } else if (schema != null) {
            sink.schema(schema);
        } else if (format.needsSchema() && rowSource.isRepeatable()) {
            sink.schema(inferSchema());
        }
    }

    private RowCursor open() throws IOException {
        if (consumed && !rowSource.isRepeatable()) {
            throw new IllegalStateException("this source can be read only once");
        }
        consumed = true;
        return rowSource.open(readOptions);
    }

    private void report(boolean scanning, Row row) throws InterruptedIOException {
        if (row.number() % ROWS_PER_REPORT == 0) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted after row " + row.number());
            }
            double done = rowSource.fraction();
            listener.accept(
                    new Progress(scanning, row.number(), done < 0 ? OptionalDouble.empty() : OptionalDouble.of(done)));
        }
    }

    private void requireText(String method) {
        if (!(rowSource instanceof JsonTextSource)) {
            throw new IllegalStateException(method + " is for records that are read from JSON text");
        }
    }

    private static int positive(String name, int rows) {
        if (rows < 1) {
            throw new IllegalArgumentException(name + ": " + rows + " (expected 1 or more)");
        }
        return rows;
    }
}
