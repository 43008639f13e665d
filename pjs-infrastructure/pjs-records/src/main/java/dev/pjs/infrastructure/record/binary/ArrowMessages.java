package dev.pjs.infrastructure.record.binary;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.util.List;
import java.util.UUID;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/** Builds the FlatBuffers metadata of Arrow's messages, and of a file's footer. */
final class ArrowMessages {
    private final FlatBufferBuilder flat = new FlatBufferBuilder();

    private record TypeTable(byte kind, int table) {}

    /** Where a record batch lies in a file. The metadata's size includes its prefix and padding. */
    record BatchPosition(long offset, int metadataBytes, long bodyBytes) {}

    private ArrowMessages() {}

    static byte[] schema(Struct columns) {
        ArrowMessages message = new ArrowMessages();
        return message.finish(MessageHeader.Schema, message.schemaTable(columns), 0);
    }

    private int schemaTable(Struct columns) {
        return Schema.createSchema(
                flat, Endianness.Little, Schema.createFieldsVector(flat, fields(columns.fields())), 0, 0);
    }

    static byte[] footer(Struct columns, List<BatchPosition> batches) {
        ArrowMessages message = new ArrowMessages();
        FlatBufferBuilder flat = message.flat;
        int schema = message.schemaTable(columns);
        Footer.startDictionariesVector(flat, 0);
        int dictionaries = flat.endVector();
        Footer.startRecordBatchesVector(flat, batches.size());
        for (int i = batches.size() - 1; i >= 0; i--) {
            BatchPosition batch = batches.get(i);
            Block.createBlock(flat, batch.offset, batch.metadataBytes, batch.bodyBytes);
        }
        flat.finish(Footer.createFooter(flat, MetadataVersion.V5, schema, dictionaries, flat.endVector(), 0));
        return flat.sizedByteArray();
    }

    /** Describes a body that consists of these buffers. */
    static byte[] batch(int rows, List<ArrowColumn> columns, List<ArrowBuffer> buffers) {
        ArrowMessages message = new ArrowMessages();
        FlatBufferBuilder flat = message.flat;
        // FlatBuffers vectors are written back to front.
        RecordBatch.startNodesVector(flat, columns.size());
        for (int i = columns.size() - 1; i >= 0; i--) {
            FieldNode.createFieldNode(
                    flat, columns.get(i).length(), columns.get(i).nulls());
        }
        int nodes = flat.endVector();
        long bodyBytes = buffers.stream().mapToLong(ArrowBuffer::paddedSize).sum();
        long offset = bodyBytes;
        RecordBatch.startBuffersVector(flat, buffers.size());
        for (int i = buffers.size() - 1; i >= 0; i--) {
            offset -= buffers.get(i).paddedSize();
            Buffer.createBuffer(flat, offset, buffers.get(i).size());
        }
        int batch = RecordBatch.createRecordBatch(flat, rows, nodes, flat.endVector(), 0, 0);
        return message.finish(MessageHeader.RecordBatch, batch, bodyBytes);
    }

    private byte[] finish(byte kind, int header, long bodyBytes) {
        flat.finish(Message.createMessage(flat, MetadataVersion.V5, kind, header, bodyBytes, 0));
        return flat.sizedByteArray();
    }

    private int[] fields(List<RecordType.Field> fields) {
        return fields.stream()
                .mapToInt(field -> field(field.name(), field.type()))
                .toArray();
    }

    private int field(String name, RecordType type) {
        int[] children = type instanceof Struct struct
                ? fields(struct.fields())
                : type instanceof ListOf list ? new int[] {field("item", list.element())} : new int[0];
        String extension = type == Scalar.JSON ? "arrow.json" : type == Logical.UUID ? "arrow.uuid" : null;
        int metadata = extension == null
                ? 0
                : Field.createCustomMetadataVector(
                        flat,
                        new int[] {pair("ARROW:extension:name", extension), pair("ARROW:extension:metadata", "")});
        TypeTable typeTable = typeTable(type);
        int childList = Field.createChildrenVector(flat, children);
        return Field.createField(
                flat, flat.createString(name), true, typeTable.kind, typeTable.table, 0, childList, metadata);
    }

    private TypeTable typeTable(RecordType type) {
        if (type instanceof RecordType.Decimal decimal) {
            return new TypeTable(Type.Decimal, Decimal.createDecimal(flat, decimal.precision(), decimal.scale(), 128));
        } else if (type instanceof Logical logical) {
            return logicalTypeTable(logical);
        } else if (type instanceof Scalar scalar) {
            return switch (scalar) {
                case BOOLEAN -> emptyTypeTable(Type.Bool);
                case INT64 -> new TypeTable(Type.Int, Int.createInt(flat, Long.SIZE, true));
                case DOUBLE ->
                    new TypeTable(Type.FloatingPoint, FloatingPoint.createFloatingPoint(flat, Precision.DOUBLE));
                case STRING, JSON -> emptyTypeTable(Type.Utf8);
            };
        }
        return emptyTypeTable(type instanceof Struct ? Type.Struct_ : Type.List);
    }

    private TypeTable logicalTypeTable(Logical type) {
        short unit = type.isNanos() ? TimeUnit.NANOSECOND : TimeUnit.MICROSECOND;
        return switch (type) {
            case DATE -> new TypeTable(Type.Date, Date.createDate(flat, DateUnit.DAY));
            case TIME, TIME_NANOS -> new TypeTable(Type.Time, Time.createTime(flat, unit, Long.SIZE));
            case TIMESTAMP, TIMESTAMP_NANOS ->
                new TypeTable(Type.Timestamp, Timestamp.createTimestamp(flat, unit, flat.createString("UTC")));
            case LOCAL_TIMESTAMP, LOCAL_TIMESTAMP_NANOS ->
                new TypeTable(Type.Timestamp, Timestamp.createTimestamp(flat, unit, 0));
            case UUID ->
                new TypeTable(
                        Type.FixedSizeBinary, FixedSizeBinary.createFixedSizeBinary(flat, ArrowColumn.UUID_BYTES));
            case BINARY -> emptyTypeTable(Type.Binary);
        };
    }

    /** A type without parameters is an empty table. */
    private TypeTable emptyTypeTable(byte kind) {
        flat.startTable(0);
        return new TypeTable(kind, flat.endTable());
    }

    private int pair(String key, String value) {
        return KeyValue.createKeyValue(flat, flat.createString(key), flat.createString(value));
    }
}
