package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Node;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one field in the current batch, in Arrow's columnar layout. They are on the heap, because Arrow's own
 * vectors need {@code --add-opens} and make newer JDKs warn of {@code Unsafe}.
 */
abstract class ArrowColumn {
    static final int UUID_BYTES = 16;

    final RowReader reader;

    /** The values, or for text and lists the offset at which each ends. */
    final ArrowBuffer values = new ArrowBuffer();

    private final ArrowBuffer validity = new ArrowBuffer();
    private int length;
    private int nulls;

    private ArrowColumn(RowReader reader) {
        this.reader = reader;
    }

    static ArrowColumn of(RecordType type, RowReader reader) {
        if (type instanceof Struct struct) {
            return new Structs(struct, reader);
        } else if (type instanceof ListOf list) {
            return new Lists(of(list.element(), reader), reader);
        } else if (type instanceof Decimal decimal) {
            return new Decimals(decimal, reader);
        } else if (type instanceof Logical logical) {
            return logical == Logical.BINARY
                    ? new Texts(value -> ByteBuffer.wrap(reader.binary(value)), reader)
                    : new FixedWidth(logical, reader);
        }
        return switch ((Scalar) type) {
            case BOOLEAN -> new Booleans(reader);
            case INT64, DOUBLE -> new Numbers(type == Scalar.INT64, reader);
            case STRING, JSON -> new Texts(type == Scalar.JSON ? reader::json : reader::string, reader);
        };
    }

    /** Adds a value or a null, and returns the number of bits that it takes. */
    final long add(@Nullable Node value) {
        long bits = 1 + append(value);
        validity.addBit(length++, value != null);
        nulls += value == null ? 1 : 0;
        return bits;
    }

    /** Appends to the value buffers and returns the bits used. In Arrow a null also occupies a slot. */
    abstract long append(@Nullable Node value);

    List<ArrowBuffer> ownBuffers() {
        return List.of(values);
    }

    List<ArrowColumn> children() {
        return List.of();
    }

    final int length() {
        return length;
    }

    final int nulls() {
        return nulls;
    }

    final Stream<ArrowBuffer> buffers() {
        return Stream.concat(Stream.of(validity), ownBuffers().stream());
    }

    /** Collects this column and its descendants depth first, the order of a record batch. */
    final void flatten(List<ArrowColumn> into) {
        into.add(this);
        children().forEach(child -> child.flatten(into));
    }

    /** Resets this column, but not its children, for a new batch. */
    void clear() {
        buffers().forEach(ArrowBuffer::clear);
        length = 0;
        nulls = 0;
    }

    private static final class Booleans extends ArrowColumn {
        Booleans(RowReader reader) {
            super(reader);
        }

        @Override
        long append(@Nullable Node value) {
            values.addBit(length(), value != null && reader.bool(value));
            return 1;
        }
    }

    private static final class Numbers extends ArrowColumn {
        private final boolean isInteger;

        Numbers(boolean isInteger, RowReader reader) {
            super(reader);
            this.isInteger = isInteger;
        }

        @Override
        long append(@Nullable Node value) {
            if (value == null) {
                values.addLong(0);
            } else {
                values.addLong(isInteger ? reader.int64(value) : Double.doubleToRawLongBits(reader.float64(value)));
            }
            return Long.SIZE;
        }
    }

    private static final class Decimals extends ArrowColumn {
        private final Decimal type;

        Decimals(Decimal type, RowReader reader) {
            super(reader);
            this.type = type;
        }

        @Override
        long append(@Nullable Node value) {
            BigInteger digits = value == null
                    ? BigInteger.ZERO
                    : reader.decimal(value, type).unscaledValue();
            values.addLong(digits.longValue());
            values.addLong(digits.shiftRight(Long.SIZE).longValue());
            return 2 * Long.SIZE;
        }
    }

    /** Dates, times, timestamps and UUIDs. */
    private static final class FixedWidth extends ArrowColumn {
        private final Logical type;

        FixedWidth(Logical type, RowReader reader) {
            super(reader);
            this.type = type;
        }

        @Override
        long append(@Nullable Node value) {
            int before = values.size();
            if (type == Logical.UUID) {
                values.add(ByteBuffer.wrap(value == null ? new byte[UUID_BYTES] : reader.uuid(value)));
            } else if (type == Logical.DATE) {
                values.addInt(value == null ? 0 : (int) reader.temporal(value, type));
            } else {
                values.addLong(value == null ? 0 : reader.temporal(value, type));
            }
            return (long) Byte.SIZE * (values.size() - before);
        }
    }

    private static final class Texts extends ArrowColumn {
        private final ArrowBuffer text = new ArrowBuffer();
        private final Function<Node, ByteBuffer> content;

        Texts(Function<Node, ByteBuffer> content, RowReader reader) {
            super(reader);
            this.content = content;
        }

        @Override
        long append(@Nullable Node value) {
            int before = text.size();
            if (value != null) {
                text.add(content.apply(value));
            }
            values.addInt(text.size());
            return Integer.SIZE + (long) Byte.SIZE * (text.size() - before);
        }

        @Override
        List<ArrowBuffer> ownBuffers() {
            return List.of(values, text);
        }

        @Override
        void clear() {
            super.clear();
            values.addInt(0);
        }
    }

    private static final class Lists extends ArrowColumn {
        private final ArrowColumn elements;

        Lists(ArrowColumn elements, RowReader reader) {
            super(reader);
            this.elements = elements;
        }

        @Override
        long append(@Nullable Node value) {
            long bits = Integer.SIZE;
            Node element = value == null ? null : reader.firstElement(value);
            for (; element != null; element = element.next()) {
                bits += elements.add(reader.isNull(element) ? null : element);
                RowSizeLimit.check(bits / Byte.SIZE);
            }
            values.addInt(elements.length());
            return bits;
        }

        @Override
        List<ArrowColumn> children() {
            return List.of(elements);
        }

        @Override
        void clear() {
            super.clear();
            values.addInt(0);
        }
    }

    private static final class Structs extends ArrowColumn {
        private final Struct type;
        private final ArrowColumn[] fields;

        Structs(Struct type, RowReader reader) {
            super(reader);
            this.type = type;
            this.fields = type.fields().stream()
                    .map(field -> of(field.type(), reader))
                    .toArray(ArrowColumn[]::new);
        }

        @Override
        long append(@Nullable Node value) {
            @Nullable Node[] members = value == null ? null : reader.fields(value, type);
            long bits = 0;
            for (int i = 0; i < fields.length; i++) {
                bits += fields[i].add(members == null ? null : members[i]);
            }
            return bits;
        }

        @Override
        List<ArrowBuffer> ownBuffers() {
            return List.of();
        }

        @Override
        List<ArrowColumn> children() {
            return List.of(fields);
        }
    }
}
