package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Message;
import com.google.protobuf.MessageLite;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Writes messages of one type, as {@code parseDelimitedFrom} reads them. */
final class ProtobufWriter implements RecordWriter {
    private static final String STRUCT = "google.protobuf.Struct";

    private final CodedOutputStream out;
    private final ProtobufValues values = new ProtobufValues();
    private final StructEncoder structs = new StructEncoder(values);
    private final @Nullable MessageMapper mapper;

    /** The type of the first message. All must share it, because the stream does not tell readers the type. */
    private @Nullable String type;

    ProtobufWriter(OutputStream out, @Nullable MessageTypes types) {
        this.out = CodedOutputStream.newInstance(out);
        this.mapper = types == null ? null : new MessageMapper(types, values);
        this.type = types == null ? null : types.record().getFullName();
    }

    @Override
    public void write(Row row) throws IOException {
        if (row.object() instanceof MessageLite generated) {
            requireType(
                    row,
                    generated instanceof Message full
                            ? full.getDescriptorForType().getFullName()
                            : generated.getClass().getName());
            out.writeMessageNoTag(generated);
        } else if (mapper != null) {
            values.moveTo(row);
            out.writeMessageNoTag(mapper.map(row.json()));
        } else {
            requireType(row, STRUCT);
            values.moveTo(row);
            ByteBuffer struct = structs.struct(row.json());
            out.writeUInt32NoTag(struct.remaining());
            out.writeRawBytes(struct.array(), struct.arrayOffset(), struct.remaining());
        }
    }

    private void requireType(Row row, String name) {
        if (type == null) {
            type = name;
        } else if (!type.equals(name)) {
            throw new RecordException(row.number(), "it is a " + name + ", but the stream is of " + type);
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    /**
     * Appends a truncated message that starts with the invalid tag 0, because a stream that ends after any message
     * looks complete.
     */
    @Override
    public void abort(String reason) throws IOException {
        byte[] text = ('\0' + reason).getBytes(StandardCharsets.UTF_8);
        out.writeUInt32NoTag(text.length + 1);
        out.writeRawBytes(text);
        out.flush();
    }
}
