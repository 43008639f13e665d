package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Node;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Splits the values of one field into Parquet's leaf columns. Each leaf value carries two levels: the repetition level
 * says in which enclosing list a new element begins, and the definition level says how much of its path is not null.
 */
abstract class ParquetColumn {

    /** What the columns of one row group share. The leaves come in the order of the schema. */
    record Group(
            RowReader reader, Iterator<ColumnDescriptor> leaves, Function<ColumnDescriptor, ColumnWriter> writers) {}

    /** Creates the column for a field that is nested in {@code lists} lists. */
    static ParquetColumn of(RecordType type, int lists, Group group) {
        if (type instanceof Struct struct) {
            return new Structs(struct, fields(struct, lists, group), group.reader);
        } else if (type instanceof ListOf list) {
            return new Lists(of(list.element(), lists + 1, group), lists + 1, group.reader);
        }
        ColumnDescriptor leaf = group.leaves.next();
        return new Leaf(type, leaf.getPrimitiveType().getPrimitiveTypeName(), group.writers.apply(leaf), group.reader);
    }

    static ParquetColumn[] fields(Struct struct, int lists, Group group) {
        ParquetColumn[] fields = new ParquetColumn[struct.fields().size()];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = of(struct.fields().get(i).type(), lists, group);
        }
        return fields;
    }

    /** Adds a row to the top-level columns, and returns its approximate size in bytes before encoding. */
    static long addRow(Row row, RowReader reader, ParquetColumn[] columns) {
        @Nullable Node[] values = reader.read(row);
        long bytes = 0;
        try {
            for (int i = 0; i < columns.length; i++) {
                bytes += columns[i].add(values[i], 0, 0);
            }
        } catch (RowSizeLimit.Exceeded tooLarge) {
            throw tooLarge.in(row);
        }
        return bytes;
    }

    /**
     * Adds a value or a null, and returns its approximate size in bytes before encoding.
     *
     * @param definition the definition level of the enclosing value
     */
    abstract long add(@Nullable Node value, int repetition, int definition);

    private static final class Structs extends ParquetColumn {
        private final Struct type;
        private final ParquetColumn[] fields;
        private final RowReader reader;

        Structs(Struct type, ParquetColumn[] fields, RowReader reader) {
            this.type = type;
            this.fields = fields;
            this.reader = reader;
        }

        @Override
        long add(@Nullable Node value, int repetition, int definition) {
            @Nullable Node[] members = value == null ? null : reader.fields(value, type);
            long bytes = 0;
            for (int i = 0; i < fields.length; i++) {
                bytes += members == null
                        ? fields[i].add(null, repetition, definition)
                        : fields[i].add(members[i], repetition, definition + 1);
            }
            return bytes;
        }
    }

    private static final class Lists extends ParquetColumn {
        private final ParquetColumn elements;
        private final int level;
        private final RowReader reader;

        Lists(ParquetColumn elements, int level, RowReader reader) {
            this.elements = elements;
            this.level = level;
            this.reader = reader;
        }

        @Override
        long add(@Nullable Node value, int repetition, int definition) {
            Node element = value == null ? null : reader.firstElement(value);
            if (element == null) {
                return elements.add(null, repetition, value == null ? definition : definition + 1);
            }
            long bytes = 0;
            for (int repeats = repetition; element != null; element = element.next(), repeats = level) {
                bytes += elements.add(reader.isNull(element) ? null : element, repeats, definition + 2);
                RowSizeLimit.check(bytes);
            }
            return bytes;
        }
    }

    private static final class Leaf extends ParquetColumn {
        private final RecordType type;
        private final PrimitiveTypeName stored;
        private final ColumnWriter out;
        private final RowReader reader;

        Leaf(RecordType type, PrimitiveTypeName stored, ColumnWriter out, RowReader reader) {
            this.type = type;
            this.stored = stored;
            this.out = out;
            this.reader = reader;
        }

        @Override
        long add(@Nullable Node value, int repetition, int definition) {
            if (value == null) {
                out.writeNull(repetition, definition);
                return 1;
            } else if (type instanceof Decimal decimal) {
                return addDecimal(reader.decimal(value, decimal).unscaledValue(), repetition, definition + 1);
            } else if (type instanceof Logical logical) {
                return addLogical(value, logical, repetition, definition + 1);
            }
            return switch ((Scalar) type) {
                case BOOLEAN -> {
                    out.write(reader.bool(value), repetition, definition + 1);
                    yield 1;
                }
                case INT64 -> {
                    out.write(reader.int64(value), repetition, definition + 1);
                    yield Long.BYTES;
                }
                case DOUBLE -> {
                    out.write(reader.float64(value), repetition, definition + 1);
                    yield Double.BYTES;
                }
                case STRING -> addText(reader.string(value), repetition, definition + 1);
                case JSON -> addText(reader.json(value), repetition, definition + 1);
            };
        }

        private long addLogical(Node value, Logical logical, int repetition, int definition) {
            if (logical == Logical.UUID || logical == Logical.BINARY) {
                byte[] bytes = logical == Logical.UUID ? reader.uuid(value) : reader.binary(value);
                out.write(Binary.fromConstantByteArray(bytes), repetition, definition);
                return Integer.BYTES + (long) bytes.length;
            } else if (logical == Logical.DATE) {
                out.write((int) reader.temporal(value, logical), repetition, definition);
                return Integer.BYTES;
            }
            out.write(reader.temporal(value, logical), repetition, definition);
            return Long.BYTES;
        }

        private long addText(ByteBuffer utf8, int repetition, int definition) {
            // Copy the bytes: statistics and dictionaries keep the value, and compare whole arrays fastest.
            byte[] text = new byte[utf8.remaining()];
            utf8.get(text);
            out.write(Binary.fromConstantByteArray(text), repetition, definition);
            return Integer.BYTES + (long) text.length;
        }

        private long addDecimal(BigInteger digits, int repetition, int definition) {
            if (stored == PrimitiveTypeName.INT32) {
                out.write(digits.intValue(), repetition, definition);
                return Integer.BYTES;
            } else if (stored == PrimitiveTypeName.INT64) {
                out.write(digits.longValue(), repetition, definition);
                return Long.BYTES;
            }
            byte[] bigEndian = new byte[ParquetSchema.WIDE_DECIMAL_BYTES];
            ByteBuffer.wrap(bigEndian)
                    .putLong(digits.shiftRight(Long.SIZE).longValue())
                    .putLong(digits.longValue());
            out.write(Binary.fromConstantByteArray(bigEndian), repetition, definition);
            return bigEndian.length;
        }
    }
}
