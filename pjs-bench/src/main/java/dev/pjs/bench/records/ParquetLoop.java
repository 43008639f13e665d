package dev.pjs.bench.records;

import static dev.pjs.bench.records.ArrowLoop.next;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.xerial.snappy.Snappy;

/**
 * Hands each value straight to parquet-java's column writers, with their defaults and Snappy, trusting that the members come
 * in order. That is the library's lowest level, and its fastest.
 */
final class ParquetLoop implements BareLoop {
    /** About 16 MiB. */
    private static final int GROUP_ROWS = 160_000;

    private static final String SCHEMA = """
            message schema {
              optional int64 id; optional binary customer (STRING); optional double total; optional boolean paid;
              optional binary placed (STRING); optional group ship { optional binary city (STRING); optional int64 floor; }
              optional group tags (LIST) { repeated group list { optional binary element (STRING); } }
            }""";

    @Override
    public String format() {
        return "parquet";
    }

    @Override
    public String library() {
        return "parquet-java's column writers";
    }

    @Override
    public void write(JsonParser orders, OutputStream out) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(SCHEMA);
        ParquetFileWriter file =
                new ParquetFileWriter(new ParquetSink(out), schema, ParquetFileWriter.Mode.CREATE, 0, 0, 64, 64, true);
        file.start();
        for (orders.nextToken(); orders.currentToken() == JsonToken.START_OBJECT; ) {
            ParquetProperties defaults = ParquetProperties.builder().build();
            ColumnChunkPageWriteStore pages = ColumnChunkPageWriteStore.builder()
                    .withSchema(schema)
                    .withAllocator(defaults.getAllocator())
                    .withCompressorProvider(column -> ParquetSink.SNAPPY)
                    .build();
            ColumnWriteStore store = defaults.newColumnWriteStore(schema, pages);
            List<ColumnWriter> columns =
                    schema.getColumns().stream().map(store::getColumnWriter).toList();
            int rows = 0;
            for (; rows < GROUP_ROWS && orders.currentToken() == JsonToken.START_OBJECT; rows++) {
                writeOrder(orders, columns);
                store.endRecord();
            }
            file.startBlock(rows);
            store.flush();
            pages.flushToFileWriter(file);
            file.endBlock();
        }
        file.end(Map.of());
    }

    private static void writeOrder(JsonParser order, List<ColumnWriter> columns) throws IOException {
        columns.get(0).write(next(order).getLongValue(), 0, 1);
        columns.get(1).write(Binary.fromString(next(order).getText()), 0, 1);
        columns.get(2).write(next(order).getDoubleValue(), 0, 1);
        columns.get(3).write(next(order).getBooleanValue(), 0, 1);
        columns.get(4).write(Binary.fromString(next(order).getText()), 0, 1);
        columns.get(5).write(Binary.fromString(next(next(order)).getText()), 0, 2);
        columns.get(6).write(next(order).getLongValue(), 0, 2);
        next(next(order));
        int repetition = 0;
        for (; order.nextToken() != JsonToken.END_ARRAY; repetition = 1) {
            columns.get(7).write(Binary.fromString(order.getText()), repetition, 3);
        }
        if (repetition == 0) {
            columns.get(7).writeNull(0, 1);
        }
        next(next(order));
    }

    /** The library's reader needs Hadoop. The ids all differ, so their pages are plain: the levels, and then the values. */
    @Override
    public long sumOfIds(byte[] output) throws IOException {
        int footer = ByteBuffer.wrap(output).order(ByteOrder.LITTLE_ENDIAN).getInt(output.length - 8);
        long sum = 0;
        for (RowGroup group : Util.readFileMetaData(
                        new ByteArrayInputStream(output, output.length - 8 - footer, footer))
                .getRow_groups()) {
            ColumnMetaData ids = group.getColumns().get(0).getMeta_data();
            InputStream pages = new ByteArrayInputStream(
                    output, (int) ids.getData_page_offset(), (int) ids.getTotal_compressed_size());
            while (pages.available() > 0) {
                byte[] packed = pages.readNBytes(Util.readPageHeader(pages).getCompressed_page_size());
                ByteBuffer page = ByteBuffer.wrap(Snappy.uncompress(packed)).order(ByteOrder.LITTLE_ENDIAN);
                for (page.position(Integer.BYTES + page.getInt(0)); page.hasRemaining(); ) {
                    sum += page.getLong();
                }
            }
        }
        return sum;
    }
}
