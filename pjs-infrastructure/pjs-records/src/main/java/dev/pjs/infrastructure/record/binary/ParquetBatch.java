package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RowReader;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.scan.RowBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** A batch of rows that one thread has split into leaf columns, for another to pass to the library's encoders. */
final class ParquetBatch {
    /** Each value or null takes 12 bytes here. */
    private static final int MAX_ENTRIES = BatchEncoder.MAX_BYTES / 12;

    private static final int INITIAL_CAPACITY = 16;

    private final List<Leaf> leaves = new ArrayList<>();
    private long[] rowBytes = new long[INITIAL_CAPACITY];
    private int rows;
    private int entries;

    /** Splits the rows. Throws a {@link RecordException} if one does not fit, or if together they take too much memory. */
    ParquetBatch(RowBatch batch, RecordType type, List<ColumnDescriptor> descriptors) {
        RowReader reader = new RowReader(type);
        ParquetColumn[] columns = ParquetColumn.fields(
                reader.columns(), 0, new ParquetColumn.Group(reader, descriptors.iterator(), this::addLeaf));
        while (batch.advance()) {
            rowBytes = rows < rowBytes.length ? rowBytes : Arrays.copyOf(rowBytes, 2 * rows);
            rowBytes[rows++] = ParquetColumn.addRow(batch, reader, columns);
        }
    }

    private Leaf addLeaf(ColumnDescriptor descriptor) {
        Leaf leaf = new Leaf(descriptor);
        leaves.add(leaf);
        return leaf;
    }

    int rows() {
        return rows;
    }

    long bytesOf(int row) {
        return rowBytes[row];
    }

    /** Passes on the next rows of one leaf. Different leaves may be passed on at the same time. */
    void replay(int leaf, int rowCount, ColumnWriter out, ColumnWriteStore store) {
        leaves.get(leaf).replay(rowCount, out, store);
    }

    /** Records the calls that one leaf's encoder is to receive. */
    private final class Leaf implements ColumnWriter {
        private static final int LEVEL_BITS = 16;

        private final PrimitiveTypeName type;
        private final int maxDefinition;
        private int[] levels = new int[INITIAL_CAPACITY];
        private long[] numbers = new long[INITIAL_CAPACITY];
        private final ArrayDeque<Binary> binaries = new ArrayDeque<>();
        private int size;
        private int replayed;

        Leaf(ColumnDescriptor descriptor) {
            type = descriptor.getPrimitiveType().getPrimitiveTypeName();
            maxDefinition = descriptor.getMaxDefinitionLevel();
        }

        void replay(int rowCount, ColumnWriter out, ColumnWriteStore store) {
            for (int row = 0; row < rowCount; row++) {
                do {
                    replayOne(replayed++, out);
                } while (replayed < size && levels[replayed] >>> LEVEL_BITS > 0);
                store.endRecord();
            }
        }

        private void replayOne(int entry, ColumnWriter out) {
            int repetition = levels[entry] >>> LEVEL_BITS;
            int definition = (char) levels[entry];
            if (definition < maxDefinition) {
                out.writeNull(repetition, definition);
                return;
            }
            switch (type) {
                case BOOLEAN -> out.write(numbers[entry] != 0, repetition, definition);
                case INT32 -> out.write((int) numbers[entry], repetition, definition);
                case INT64 -> out.write(numbers[entry], repetition, definition);
                case DOUBLE -> out.write(Double.longBitsToDouble(numbers[entry]), repetition, definition);
                default -> out.write(binaries.remove(), repetition, definition);
            }
        }

        @Override
        public void write(long value, int repetition, int definition) {
            if (++entries > MAX_ENTRIES) {
                throw new RecordException(0, "the batch is too large");
            } else if (size == levels.length) {
                levels = Arrays.copyOf(levels, 2 * size);
                numbers = Arrays.copyOf(numbers, 2 * size);
            }
            levels[size] = repetition << LEVEL_BITS | definition;
            numbers[size++] = value;
        }

        @Override
        public void write(int value, int repetition, int definition) {
            write((long) value, repetition, definition);
        }

        @Override
        public void write(boolean value, int repetition, int definition) {
            write(value ? 1L : 0L, repetition, definition);
        }

        @Override
        public void write(double value, int repetition, int definition) {
            write(Double.doubleToRawLongBits(value), repetition, definition);
        }

        @Override
        public void write(float value, int repetition, int definition) {
            throw new UnsupportedOperationException("no record type is a float");
        }

        @Override
        public void write(Binary value, int repetition, int definition) {
            binaries.add(value);
            write(0L, repetition, definition);
        }

        @Override
        public void writeNull(int repetition, int definition) {
            write(0L, repetition, definition);
        }

        @Override
        public long getBufferedSizeInMemory() {
            return (long) levels.length * (Integer.BYTES + Long.BYTES);
        }

        @Override
        public void close() {}
    }
}
