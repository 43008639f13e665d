package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.protobuf.WireFormat;
import dev.pjs.application.record.RecordException;
import dev.pjs.document.Node;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Encodes JSON directly as the bytes of a {@code Struct}, a {@code ListValue} or a {@code Value}. Building those
 * messages first would take most of the time. Each returned buffer is valid until the next call.
 */
@SuppressWarnings("ByteBufferBackingArray") // the output is a whole array
final class StructEncoder {
    private static final int ENTRY_KEY = 1;
    private static final int ENTRY_VALUE = 2;

    /** The most bytes that a field needs besides its content: a tag, and then a double or a length. */
    private static final int MAX_FIELD_OVERHEAD = 9;

    private final ProtobufValues values;
    private ByteBuffer out = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    StructEncoder(ProtobufValues values) {
        this.values = values;
    }

    ByteBuffer struct(Node json) {
        if (!json.isObject()) {
            throw values.typeMismatch(json, "a Struct");
        }
        out.clear();
        putChildren(json);
        return out.flip();
    }

    ByteBuffer list(Node json) {
        if (!json.isArray()) {
            throw values.typeMismatch(json, "a ListValue");
        }
        out.clear();
        putChildren(json);
        return out.flip();
    }

    ByteBuffer value(Node json) {
        out.clear();
        putValue(json);
        return out.flip();
    }

    private void putChildren(Node container) {
        boolean object = container.isObject();
        for (Node child = container.firstChild(); child != null; child = child.next()) {
            int start = begin(object ? Struct.FIELDS_FIELD_NUMBER : ListValue.VALUES_FIELD_NUMBER);
            if (object) {
                putText(ENTRY_KEY, values.nameBytes(child));
                int value = begin(ENTRY_VALUE);
                putValue(child);
                end(value);
            } else {
                putValue(child);
            }
            end(start);
        }
    }

    private void putValue(Node json) {
        switch (json.kind()) {
            case OBJECT, ARRAY -> {
                int start = begin(json.isObject() ? Value.STRUCT_VALUE_FIELD_NUMBER : Value.LIST_VALUE_FIELD_NUMBER);
                putChildren(json);
                end(start);
            }
            case STRING ->
                putText(Value.STRING_VALUE_FIELD_NUMBER, values.reader().string(json));
            case NUMBER ->
                tag(Value.NUMBER_VALUE_FIELD_NUMBER, WireFormat.WIRETYPE_FIXED64)
                        .putDouble(number(json));
            case BOOLEAN ->
                tag(Value.BOOL_VALUE_FIELD_NUMBER, WireFormat.WIRETYPE_VARINT)
                        .put((byte) (values.reader().bool(json) ? 1 : 0));
            case NULL ->
                tag(Value.NULL_VALUE_FIELD_NUMBER, WireFormat.WIRETYPE_VARINT).put((byte) 0);
        }
    }

    private double number(Node json) {
        try {
            return values.reader().float64(json);
        } catch (RecordException inexact) {
            throw values.typeMismatch(json, "a Struct's double").withAdvice("name a message type in a descriptor set");
        }
    }

    private void putText(int field, ByteBuffer utf8) {
        int start = begin(field);
        reserve(utf8.remaining());
        System.arraycopy(utf8.array(), utf8.arrayOffset() + utf8.position(), out.array(), start, utf8.remaining());
        out.position(start + utf8.remaining());
        end(start);
    }

    private ByteBuffer tag(int field, int wireType) {
        reserve(MAX_FIELD_OVERHEAD);
        return out.put((byte) (field << 3 | wireType));
    }

    /**
     * Starts a length-delimited field and returns the offset of its content. Reserves one byte for the length;
     * {@link #end} moves the content if more are needed.
     */
    private int begin(int field) {
        return tag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED).put((byte) 0).position();
    }

    private void end(int start) {
        int length = out.position() - start;
        int at = start - 1;
        if (length >= 0x80) {
            int more = CodedOutputStream.computeUInt32SizeNoTag(length) - 1;
            reserve(more);
            System.arraycopy(out.array(), start, out.array(), start + more, length);
            out.position(out.position() + more);
            for (; length >= 0x80; length >>>= 7) {
                out.put(at++, (byte) (length | 0x80));
            }
        }
        out.put(at, (byte) length);
    }

    private void reserve(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(Math.addExact(out.capacity() + out.capacity() / 2, bytes))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(out.flip());
        }
    }
}
