package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Writes an Arrow IPC stream: the schema, the record batches, and the end-of-stream marker. */
final class ArrowWriter implements RecordWriter {
    private static final int CONTINUATION = -1;

    private final OutputStream out;
    private final IntSupplier batchBytes;
    private final RowReader reader;
    private final ArrowColumn[] topLevel;
    private final List<ArrowColumn> columns = new ArrayList<>();
    private final List<ArrowBuffer> buffers;
    private boolean started;
    private int rows;
    private long bitsLeft;

    ArrowWriter(OutputStream out, RecordType schema, IntSupplier batchBytes) {
        this.out = out;
        this.batchBytes = batchBytes;
        this.reader = new RowReader(schema);
        this.topLevel = reader.columns().fields().stream()
                .map(field -> ArrowColumn.of(field.type(), reader))
                .toArray(ArrowColumn[]::new);
        for (ArrowColumn column : topLevel) {
            column.flatten(columns);
        }
        this.buffers = columns.stream().flatMap(ArrowColumn::buffers).toList();
        beginBatch();
    }

    private void beginBatch() {
        columns.forEach(ArrowColumn::clear);
        rows = 0;
        bitsLeft = (long) Byte.SIZE * batchBytes.getAsInt();
    }

    @Override
    public void write(Row row) throws IOException {
        @Nullable Node[] values = reader.read(row);
        try {
            for (int i = 0; i < topLevel.length; i++) {
                bitsLeft -= topLevel[i].add(values[i]);
            }
        } catch (RowSizeLimit.Exceeded tooLarge) {
            throw tooLarge.in(row);
        }
        // Readers count rows in an int, and a row of booleans takes only two bits.
        if (++rows == Integer.MAX_VALUE || bitsLeft <= 0) {
            flush();
        }
    }

    @Override
    public void flush() throws IOException {
        if (rows > 0) {
            start();
            writeMetadata(ArrowMessages.batch(rows, columns, buffers));
            for (ArrowBuffer buffer : buffers) {
                buffer.writeTo(out);
            }
            beginBatch();
        }
    }

    @Override
    public void finish() throws IOException {
        start();
        flush();
        writePrefix(0);
    }

    /** Ends the output inside a message, because readers accept a stream that stops between messages as complete. */
    @Override
    public void abort(String reason) throws IOException {
        byte[] text = (reason + '\n').getBytes(StandardCharsets.UTF_8);
        writePrefix((text.length + 16) & -8);
        out.write(text);
    }

    private void start() throws IOException {
        if (!started) {
            started = true;
            writeMetadata(ArrowMessages.schema(reader.columns()));
        }
    }

    private void writeMetadata(byte[] metadata) throws IOException {
        int padding = -metadata.length & 7;
        writePrefix(metadata.length + padding);
        out.write(metadata);
        out.write(new byte[padding]);
    }

    private void writePrefix(int metadataBytes) throws IOException {
        byte[] prefix = new byte[8];
        ByteBuffer.wrap(prefix)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(CONTINUATION)
                .putInt(metadataBytes);
        out.write(prefix);
    }
}
