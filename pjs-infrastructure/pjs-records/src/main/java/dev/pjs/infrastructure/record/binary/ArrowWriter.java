package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes an Arrow IPC stream: the schema, the record batches, and the end-of-stream marker. The file format is the same
 * between two magic numbers, with a footer that says where the batches are.
 */
final class ArrowWriter implements RecordWriter {
    private static final int CONTINUATION = -1;
    private static final int PREFIX_BYTES = 8;
    private static final byte[] MAGIC = "ARROW1".getBytes(StandardCharsets.US_ASCII);

    /** Arrow's C++ reader, which pyarrow and R use, refuses deeper columns. */
    private static final int MAX_DEPTH = 64;

    private final boolean isFile;
    private final List<ArrowMessages.BatchPosition> batches = new ArrayList<>();
    private long position;

    private final OutputStream out;
    private final IntSupplier batchBytes;
    private final RowReader reader;
    private final ArrowColumn[] topLevel;
    private final List<ArrowColumn> columns = new ArrayList<>();
    private final List<ArrowBuffer> buffers;
    private boolean started;
    private int rows;
    private long bitsLeft;

    ArrowWriter(OutputStream out, RecordType schema, IntSupplier batchBytes, boolean isFile) {
        this.isFile = isFile;
        this.out = out;
        this.batchBytes = batchBytes;
        this.reader = new RowReader(schema);
        for (Field field : reader.columns().fields()) {
            if (depth(field.type()) > MAX_DEPTH) {
                throw new RecordException(
                        0,
                        "the column " + new JsonString(field.name())
                                + " is nested too deeply for Arrow's readers: the limit is " + MAX_DEPTH + " (fixed)");
            }
        }
        this.topLevel = reader.columns().fields().stream()
                .map(field -> ArrowColumn.of(field.type(), reader))
                .toArray(ArrowColumn[]::new);
        for (ArrowColumn column : topLevel) {
            column.flatten(columns);
        }
        this.buffers = columns.stream().flatMap(ArrowColumn::buffers).toList();
        beginBatch();
    }

    private static int depth(RecordType type) {
        if (type instanceof Struct struct) {
            return 1
                    + struct.fields().stream()
                            .mapToInt(field -> depth(field.type()))
                            .max()
                            .orElse(0);
        }
        return type instanceof ListOf list ? 1 + depth(list.element()) : 1;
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
            long offset = position;
            writeMetadata(ArrowMessages.batch(rows, columns, buffers));
            long body = position;
            for (ArrowBuffer buffer : buffers) {
                buffer.writeTo(out);
                position += buffer.paddedSize();
            }
            if (isFile) {
                batches.add(new ArrowMessages.BatchPosition(offset, (int) (body - offset), position - body));
            }
            beginBatch();
        }
    }

    @Override
    public void finish() throws IOException {
        start();
        flush();
        writePrefix(0);
        if (isFile) {
            byte[] footer = ArrowMessages.footer(reader.columns(), batches);
            out.write(footer);
            out.write(ByteBuffer.allocate(Integer.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(footer.length)
                    .array());
            out.write(MAGIC);
        }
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
            if (isFile) {
                out.write(Arrays.copyOf(MAGIC, PREFIX_BYTES));
                position = PREFIX_BYTES;
            }
            writeMetadata(ArrowMessages.schema(reader.columns()));
        }
    }

    private void writeMetadata(byte[] metadata) throws IOException {
        int padding = -metadata.length & 7;
        writePrefix(metadata.length + padding);
        out.write(metadata);
        out.write(new byte[padding]);
        position += PREFIX_BYTES + metadata.length + padding;
    }

    private void writePrefix(int metadataBytes) throws IOException {
        byte[] prefix = new byte[PREFIX_BYTES];
        ByteBuffer.wrap(prefix)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(CONTINUATION)
                .putInt(metadataBytes);
        out.write(prefix);
    }
}
