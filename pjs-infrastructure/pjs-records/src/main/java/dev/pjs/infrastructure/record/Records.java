package dev.pjs.infrastructure.record;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.JsonBinding;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import dev.pjs.infrastructure.record.source.IteratorSource;
import dev.pjs.infrastructure.record.source.JacksonObjects;
import dev.pjs.infrastructure.record.source.JdbcSource;
import dev.pjs.infrastructure.record.source.JsonTextSource;
import dev.pjs.infrastructure.record.source.PublisherSource;
import dev.pjs.infrastructure.record.source.ReadOptions;
import dev.pjs.infrastructure.record.source.RowSource;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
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

    private final RowSource rowSource;
    private final ReadOptions readOptions = new ReadOptions();
    private @Nullable RecordType schema;
    private @Nullable Class<?> javaType;
    private int sampleRows = SamplingWriter.DEFAULT_ROWS;
    private boolean logicalTypes;
    private @Nullable List<RecordFormat> formats;
    private @Nullable ResourceGuard guard;
    private final RowPasses passes;

    Records(RowSource rowSource) {
        this.rowSource = rowSource;
        this.passes = new RowPasses(rowSource, readOptions);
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

    /** The remaining rows of a result set, with the schema of its metadata. It is closed afterwards; its statement is not. */
    public static Records of(ResultSet rows) {
        return new Records(JdbcSource.of(rows));
    }

    /**
     * The rows of a query, with the schema of its metadata. It runs when the records are written, on a connection of its
     * own, and fetches a thousand rows at a time in a transaction that is not committed.
     *
     * @param parameters the values for the query's question marks
     */
    public static Records of(DataSource database, String sql, @Nullable Object... parameters) {
        return new Records(JdbcSource.of(database, sql, Arrays.asList(parameters.clone())));
    }

    /**
     * Says where the records are in the text's document, or in each of its documents, as a JSON Pointer. They are the
     * elements of an array, or the members of an object.
     */
    public Records at(String pointer) {
        requireText("at");
        readOptions.array = JsonPointer.of(pointer);
        readOptions.lines = false;
        readOptions.byColumn = false;
        return this;
    }

    /** Says that the text is JSON Lines, even if its first record is an array. */
    public Records lines() {
        requireText("lines");
        readOptions.array = null;
        readOptions.lines = true;
        readOptions.byColumn = false;
        return this;
    }

    /** Says that the text is an object whose members are columns, as pandas writes. It must fit the limits of one record. */
    public Records byColumn() {
        requireText("byColumn");
        readOptions.byColumn = true;
        return this;
    }

    /** Names the column for the key of a record that is a member of an object. The default is {@code key}. */
    public Records keyColumn(String name) {
        requireText("keyColumn");
        readOptions.keyColumn = name;
        return this;
    }

    /** Takes NaN and the infinities, which JSON lacks, as null instead of refusing them. */
    public Records nanAsNull() {
        readOptions.nanAsNull = true;
        return this;
    }

    /** Replaces half of a surrogate pair, which UTF-8 cannot hold, with U+FFFD instead of refusing it. */
    public Records replaceSurrogates() {
        readOptions.replaceSurrogates = true;
        return this;
    }

    /**
     * Gives dates, times, UUIDs and bytes their {@linkplain RecordType.Logical logical types}, and decimals their own
     * precision: by the Java type if one is declared, and otherwise where every value of a column has such a form.
     */
    public Records logicalTypes() {
        logicalTypes = true;
        return this;
    }

    /** Uses all cores to scan a file, and to write it as CSV or Parquet. The output is the same. */
    public Records parallel() {
        passes.parallel = true;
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
        passes.rowsPerFlush = positive("flushEvery", rows);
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
        readOptions.binding = null;
        return this;
    }

    /**
     * Sets what turns objects into JSON instead of Jackson 2, such as the {@code PjsMapper} of Jackson 3. The schema of a
     * Java type is then inferred from the records.
     */
    public Records binding(JsonBinding binding) {
        readOptions.binding = binding;
        return this;
    }

    @Override
    @Internal
    public void defaultBinding(JsonBinding binding) {
        if (readOptions.mapper == null && readOptions.binding == null) {
            readOptions.binding = binding;
        }
    }

    /** As {@link RecordSink#guard}. */
    public Records guard(ResourceGuard resources) {
        guard = resources;
        return this;
    }

    /** Sets a listener, which is called on the writing thread about every thousand rows. */
    public Records onProgress(Consumer<? super Progress> progress) {
        passes.listener = progress;
        return this;
    }

    /** Sets a listener for signs that the output is not what was meant. It gets each message once, on one line. */
    public Records onWarning(Consumer<? super String> listener) {
        Set<String> given = ConcurrentHashMap.newKeySet();
        readOptions.warnings = warning -> {
            if (given.add(warning)) {
                listener.accept(warning);
            }
        };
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
        SchemaInference inference = passes.scan(logicalTypes);
        inference.warnings().forEach(readOptions.warnings);
        return inference.schema();
    }

    @Override
    public void close() {
        try {
            passes.discard();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private RecordCounts copyTo(RecordSink sink, RecordFormat format) throws IOException {
        try {
            prepare(sink, format);
            // The source is closed before the output is finished, since closing may be where it fails.
            passes.copy(sink);
            return sink.finish();
        } catch (IOException | RuntimeException | Error failure) {
            sink.abort(failure);
            if (failure instanceof RecordException bad && bad.problem().contains("half of a surrogate pair")) {
                throw bad.withAdvice("--replace-surrogates or replaceSurrogates() makes it U+FFFD");
            }
            throw failure;
        }
    }

    private void prepare(RecordSink sink, RecordFormat format) throws IOException {
        passes.requireReadable();
        sink.onWarning(readOptions.warnings).sample(sampleRows);
        if (guard != null) {
            sink.guard(guard);
        }
        if (logicalTypes) {
            sink.logicalTypes();
        }
        if (!format.needsSchema()) {
            return;
        } else if (javaType != null && readOptions.binding == null) {
            declare(sink, JacksonObjects.schema(javaType, readOptions, logicalTypes));
            return;
        }
        RecordType declared = schema != null ? schema : rowSource.schema();
        if (declared != null || rowSource.isRepeatable()) {
            sink.schema(declared != null ? declared : inferSchema());
        }
    }

    private void declare(RecordSink sink, RecordType ofJavaType) throws IOException {
        if (!logicalTypes) {
            sink.schema(ofJavaType);
        } else if (rowSource.isRepeatable()) {
            sink.schema(passes.scan(true).refine(ofJavaType));
        } else {
            sink.refine(ofJavaType);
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
