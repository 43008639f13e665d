package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.infrastructure.record.binary.ParquetFormat.Codec;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.scan.RowBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes row groups and then the footer, through the parts of parquet-java that do not need Hadoop. */
final class ParquetWriter implements RecordWriter, BatchEncoder {
    /** The length to which minimum and maximum strings are truncated in column statistics. */
    private static final int STATISTICS_BYTES = 64;

    /** With fewer cores than this, splitting the next batches keeps the others busy. */
    private static final int MIN_CORES_TO_SHARE_COLUMNS = 3;

    private final boolean shareColumns = Runtime.getRuntime().availableProcessors() >= MIN_CORES_TO_SHARE_COLUMNS;
    private final RecordType type;
    private final List<ColumnDescriptor> leaves;
    private final RowReader reader;
    private final MessageType schema;
    private final PageCompressor compressor;
    private final IntSupplier groupBytes;
    private final ParquetFileWriter file;
    private boolean started;
    private @Nullable RowGroup group;

    ParquetWriter(OutputStream out, RecordType type, Codec codec, IntSupplier groupBytes) throws IOException {
        this.reader = new RowReader(type);
        this.schema = ParquetSchema.of(reader.columns());
        this.type = type;
        this.leaves = schema.getColumns();
        this.compressor = new PageCompressor(codec);
        this.groupBytes = groupBytes;
        this.file = new ParquetFileWriter(
                new StreamOutputFile(out),
                schema,
                ParquetFileWriter.Mode.CREATE,
                0,
                0,
                STATISTICS_BYTES,
                STATISTICS_BYTES,
                true);
    }

    @Override
    public void write(Row row) throws IOException {
        if (!group().add(row)) {
            endGroup();
        }
    }

    @Override
    public Encoded encode(RowBatch rows) {
        ParquetBatch batch = new ParquetBatch(rows, type, leaves);
        return () -> {
            for (int next = 0; next < batch.rows(); ) {
                RowGroup current = group();
                next = current.add(batch, next);
                if (current.bytesLeft <= 0) {
                    endGroup();
                }
            }
        };
    }

    private RowGroup group() {
        if (group == null) {
            group = new RowGroup(groupBytes.getAsInt());
        }
        return group;
    }

    private void endGroup() throws IOException {
        if (!started) {
            started = true;
            file.start();
        }
        if (group != null) {
            group.write();
            group = null;
        }
    }

    @Override
    public void finish() throws IOException {
        endGroup();
        file.end(Map.of());
    }

    /** Writes no footer, so readers reject the file. The buffered rows are on the heap and need no release. */
    @Override
    public void abort(String reason) {
        group = null;
    }

    private final class RowGroup {
        private final ColumnChunkPageWriteStore pages;

        /** One for each leaf, so that the leaves can be encoded independently. */
        private final ColumnWriteStore[] stores;

        private final List<ColumnWriter> writers = new ArrayList<>();
        private final ParquetColumn[] columns;
        private long bytesLeft;
        private long rows;

        RowGroup(int bytes) {
            // A dictionary entry takes several times its size in memory, so all dictionaries together are limited to a
            // quarter of the row group.
            int dictionaryBytes = Math.max(1024, Math.min(1 << 20, bytes / 4 / leaves.size()));
            ParquetProperties properties = ParquetProperties.builder()
                    .withDictionaryPageSize(dictionaryBytes)
                    .withSizeStatisticsEnabled(false)
                    .build();
            pages = ColumnChunkPageWriteStore.builder()
                    .withCompressorProvider(column -> compressor)
                    .withSchema(schema)
                    .withAllocator(properties.getAllocator())
                    .withColumnIndexTruncateLength(STATISTICS_BYTES)
                    .withPageWriteChecksumEnabled(true)
                    .build();
            stores = new ColumnWriteStore[leaves.size()];
            columns = ParquetColumn.fields(
                    reader.columns(), 0, new ParquetColumn.Group(reader, leaves.iterator(), leaf -> {
                        ColumnWriteStore store =
                                properties.newColumnWriteStore(ParquetSchema.only(leaf, schema), pages);
                        stores[writers.size()] = store;
                        writers.add(store.getColumnWriter(leaf));
                        return store.getColumnWriter(leaf);
                    }));
            bytesLeft = bytes;
        }

        /** Adds a row, and returns whether the group has room for another. */
        boolean add(Row row) {
            bytesLeft -= ParquetColumn.addRow(row, reader, columns);
            for (ColumnWriteStore store : stores) {
                store.endRecord();
            }
            rows++;
            return bytesLeft > 0;
        }

        /** Adds a batch's rows from the given one on, until the group is full. Returns the first that is left. */
        int add(ParquetBatch batch, int from) {
            int to = from;
            while (to < batch.rows() && bytesLeft > 0) {
                bytesLeft -= batch.bytesOf(to++);
            }
            int count = to - from;
            IntStream all = IntStream.range(0, stores.length);
            (shareColumns ? all.parallel() : all)
                    .forEach(leaf -> batch.replay(leaf, count, writers.get(leaf), stores[leaf]));
            rows += count;
            return to;
        }

        void write() throws IOException {
            file.startBlock(rows);
            Arrays.stream(stores).forEach(ColumnWriteStore::flush);
            pages.flushToFileWriter(file);
            file.endBlock();
            Arrays.stream(stores).forEach(ColumnWriteStore::close);
            pages.close();
        }
    }
}
