package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Node;
import dev.pjs.infrastructure.record.binary.ParquetFormat.Codec;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes row groups and then the footer, through the parts of parquet-java that do not need Hadoop. */
final class ParquetWriter implements RecordWriter {
    /** The length to which minimum and maximum strings are truncated in column statistics. */
    private static final int STATISTICS_BYTES = 64;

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
        if (group == null) {
            group = new RowGroup(groupBytes.getAsInt());
        }
        if (!group.add(row)) {
            endGroup();
        }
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
        private final ColumnWriteStore store;
        private final ParquetColumn[] columns;
        private long bytesLeft;
        private long rows;

        RowGroup(int bytes) {
            List<ColumnDescriptor> leaves = schema.getColumns();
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
            store = properties.newColumnWriteStore(schema, pages);
            columns = ParquetColumn.fields(
                    reader.columns(), 0, new ParquetColumn.Group(reader, leaves.iterator(), store::getColumnWriter));
            bytesLeft = bytes;
        }

        /** Adds a row, and returns whether the group has room for another. */
        boolean add(Row row) {
            @Nullable Node[] values = reader.read(row);
            try {
                for (int i = 0; i < columns.length; i++) {
                    bytesLeft -= columns[i].add(values[i], 0, 0);
                }
            } catch (RowSizeLimit.Exceeded tooLarge) {
                throw tooLarge.in(row);
            }
            store.endRecord();
            rows++;
            return bytesLeft > 0;
        }

        void write() throws IOException {
            file.startBlock(rows);
            store.flush();
            pages.flushToFileWriter(file);
            file.endBlock();
            store.close();
            pages.close();
        }
    }
}
