package dev.pjs.infrastructure.record.binary;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.util.List;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/** Builds the FlatBuffers metadata of Arrow's schema and record batch messages. */
final class ArrowMessages {
    private final FlatBufferBuilder flat = new FlatBufferBuilder();

    private record TypeTable(byte kind, int table) {}

    private ArrowMessages() {}

    static byte[] schema(Struct columns) {
        ArrowMessages message = new ArrowMessages();
        int fields = Schema.createFieldsVector(message.flat, message.fields(columns.fields()));
        return message.finish(
                MessageHeader.Schema, Schema.createSchema(message.flat, Endianness.Little, fields, 0, 0), 0);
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
        int metadata = type != Scalar.JSON
                ? 0
                : Field.createCustomMetadataVector(
                        flat,
                        new int[] {pair("ARROW:extension:name", "arrow.json"), pair("ARROW:extension:metadata", "")});
        TypeTable typeTable = typeTable(type);
        int childList = Field.createChildrenVector(flat, children);
        return Field.createField(
                flat, flat.createString(name), true, typeTable.kind, typeTable.table, 0, childList, metadata);
    }

    private TypeTable typeTable(RecordType type) {
        if (type instanceof RecordType.Decimal decimal) {
            return new TypeTable(Type.Decimal, Decimal.createDecimal(flat, decimal.precision(), decimal.scale(), 128));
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

    /** A type without parameters is an empty table. */
    private TypeTable emptyTypeTable(byte kind) {
        flat.startTable(0);
        return new TypeTable(kind, flat.endTable());
    }

    private int pair(String key, String value) {
        return KeyValue.createKeyValue(flat, flat.createString(key), flat.createString(value));
    }
}
