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
    /** Of the smallest and the largest text that the footer gives for each column of each row group. */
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
                new StreamAsFile(out),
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

    /** No reader takes a file without its footer, and all that is held is on the heap. */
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
            // An entry of a dictionary takes several times its bytes, so all of them together get a quarter of the
            // group.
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

        /** Says whether there is room for another. */
        boolean add(Row row) {
            @Nullable Node[] values = reader.read(row);
            try {
                for (int i = 0; i < columns.length; i++) {
                    bytesLeft -= columns[i].add(values[i], 0, 0);
                }
            } catch (RowSize.Exceeded tooLarge) {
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
