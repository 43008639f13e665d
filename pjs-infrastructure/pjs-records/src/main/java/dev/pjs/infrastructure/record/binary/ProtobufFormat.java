package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.io.OptionalArtifact;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Protocol Buffers messages, each after its length as a varint. It needs {@code com.google.protobuf:protobuf-java}. Immutable. */
public final class ProtobufFormat implements RecordFormat {
    private static final String FEATURE = "the protobuf format";

    private final @Nullable MessageTypes types;

    private ProtobufFormat(@Nullable MessageTypes types) {
        this.types = types;
    }

    /**
     * The format that writes generated messages as they are, and any other record as a {@code google.protobuf.Struct}. A
     * record that a {@code Struct} would change is refused.
     */
    public static ProtobufFormat of() {
        return new ProtobufFormat(null);
    }

    /**
     * The format that writes every record as one type of message, by Protobuf's JSON mapping.
     *
     * @param descriptorSet as written by {@code protoc --include_imports --descriptor_set_out}
     * @param message its full name, or its short one if no other message has that
     * @throws IllegalArgumentException if the set is damaged, or has no such message
     */
    public static ProtobufFormat of(byte[] descriptorSet, String message) {
        OptionalArtifact.PROTOBUF.require(FEATURE);
        return new ProtobufFormat(new MessageTypes(descriptorSet, message));
    }

    @Override
    public String name() {
        return "protobuf";
    }

    @Override
    public String mediaType() {
        return "application/x-protobuf-stream";
    }

    @Override
    public List<String> extensions() {
        return List.of("pb", "binpb", "protobuf");
    }

    @Override
    public boolean isText() {
        return false;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) {
        OptionalArtifact.PROTOBUF.require(FEATURE);
        return new ProtobufWriter(out, types);
    }
}
