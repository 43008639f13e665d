package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.cut.JsonPatchOperations;
import dev.pjs.frame.cut.Patches;
import dev.pjs.frame.packed.Packer;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.Wire;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One frame: a JSON object on one line. Immutable.
 *
 * <p>A plain frame pulled from a {@link Plan} holds no bytes of its own. They are copied from the document when it is
 * written.
 */
public final class Frame {
    /** The kinds of frame. */
    public enum Type {
        SKELETON,
        PATCH,
        ERROR,
        COMPLETE,
        /** A change to the version that the receiver holds. Only an {@link Update} has these. */
        EDIT
    }

    /** The end of every small document. */
    private static final Frame COMPLETE_AFTER_ONE = newComplete(2, false);

    @FunctionalInterface
    private interface Text {
        void copyTo(byte[] destination, int offset);
    }

    private final Type type;
    private final int seq;
    private final Priority priority;
    private final int size;
    private final Text text;
    private final @Nullable FrameFields fields;

    private Frame(Type type, int seq, Priority priority, int size, Text text, @Nullable FrameFields fields) {
        this.type = type;
        this.seq = seq;
        this.priority = priority;
        this.size = size;
        this.text = text;
        this.fields = fields;
    }

    static Frame written(Type type, int seq, Priority priority, byte[] json) {
        Text text = (destination, offset) -> System.arraycopy(json, 0, destination, offset, json.length);
        return new Frame(type, seq, priority, json.length, text, null);
    }

    static Frame skeleton(byte[] json) {
        return written(Type.SKELETON, 0, Priority.MAX, json);
    }

    static Frame patch(Patches patches, int seq) {
        Text text = (destination, offset) -> patches.copyTo(seq, destination, offset);
        Frame kept = new Frame(Type.PATCH, seq, patches.priority(seq), patches.size(seq), text, null);
        return patches.isFolded(seq)
                ? written(Type.PATCH, seq, kept.priority, JsonPatchOperations.unfold(kept.toByteArray()))
                : kept;
    }

    static Frame complete(int seq, boolean partial) {
        return seq == COMPLETE_AFTER_ONE.seq && !partial ? COMPLETE_AFTER_ONE : newComplete(seq, partial);
    }

    /** This {@code complete} frame with one more field. */
    Frame withText(String name, String value) {
        return withField(name, new JsonString(value).toString());
    }

    /** This skeleton or {@code complete} frame with the number of rows in all, if a range of them is sent. */
    Frame withTotal(OptionalInt total) {
        return total.isEmpty() ? this : withField("total", String.valueOf(total.getAsInt()));
    }

    private Frame withField(String name, String value) {
        String json = toString();
        String longer = json.substring(0, json.length() - 1) + ",\"" + name + "\":" + value + "}";
        return written(type, seq, priority, CopyInstructions.bytes(longer));
    }

    private static Frame newComplete(int seq, boolean partial) {
        String json = "{\"type\":\"complete\",\"seq\":" + seq + (partial ? ",\"partial\":true}" : "}");
        return written(Type.COMPLETE, seq, Priority.MAX, CopyInstructions.bytes(json));
    }

    /**
     * The frame that ends a stream which cannot go on (F3).
     *
     * @param seq one more than that of the frame before
     * @param code a stable word for programs
     * @param message a sentence for people
     */
    public static Frame error(int seq, String code, String message) {
        return error(seq, code, message, null);
    }

    /** With a path, says that this one part has failed (F4). */
    static Frame error(int seq, String code, String message, @Nullable JsonPointer path) {
        String json = "{\"type\":\"error\",\"seq\":" + seq + ",\"code\":" + new JsonString(code) + ",\"message\":"
                + new JsonString(message) + (path == null ? "" : ",\"path\":" + new JsonString(path.toString())) + "}";
        return written(Type.ERROR, seq, Priority.MAX, CopyInstructions.bytes(json));
    }

    /** As {@link #parse(byte[])}, from a string. */
    public static Frame parse(String json) {
        return parse(CopyInstructions.bytes(json));
    }

    /**
     * Reads a frame that has been received.
     *
     * @throws ProtocolException if it is not JSON, or has no valid {@code type}, {@code seq} or {@code priority}
     */
    public static Frame parse(byte[] json) {
        Document document;
        try {
            document = Document.of(json, Wire.FRAME_LIMITS);
        } catch (InvalidJsonException bad) {
            throw new ProtocolException("F1", "not JSON at column " + bad.column() + ": " + bad.problem());
        }
        try {
            return read(document);
        } catch (ProtocolViolation bad) {
            throw new ProtocolException(bad);
        }
    }

    private static Frame read(Document document) {
        FrameFields fields = new FrameFields(document);
        Type type = switch (fields.text("type")) {
            case "skeleton" -> Type.SKELETON;
            case "patch" -> Type.PATCH;
            case "error" -> Type.ERROR;
            case "complete" -> Type.COMPLETE;
            case "edit" -> Type.EDIT;
            default -> throw FrameFields.wrong("type", "skeleton, patch, edit, error or complete");
        };
        int priority = type == Type.ERROR || type == Type.COMPLETE ? Priority.MAX.value() : fields.count("priority");
        if (priority > Priority.MAX.value()) {
            throw FrameFields.wrong("priority", "0 to 255");
        }
        Text text = (destination, offset) -> document.copyTo(0, destination, offset, document.size());
        return new Frame(type, fields.count("seq"), new Priority(priority), document.size(), text, fields);
    }

    /** What kind of frame this is. */
    public Type type() {
        return type;
    }

    /** The frame's place in its stream, from 0. */
    public int seq() {
        return seq;
    }

    /** The priority of a patch or an edit. Other frames have the highest, since nothing should hold them back. */
    public Priority priority() {
        return priority;
    }

    /** Whether the stream ends with this frame: it is {@code complete}, or an error without a path (F3). */
    public boolean isLast() {
        return type == Type.COMPLETE || (type == Type.ERROR && fields().find("path") == null);
    }

    /** A field of the frame, such as {@code path} or {@code stream}. This parses a frame that came from a plan. */
    public Optional<JsonData> field(String name) {
        Node value = fields().find(name);
        return value == null ? Optional.empty() : Optional.of(JsonData.of(value));
    }

    /** The length of the frame in bytes of UTF-8, without a line break. */
    public int size() {
        return size;
    }

    /** Writes the frame's {@link #size} bytes. */
    public void copyTo(byte[] destination, int offset) {
        Objects.checkFromIndexSize(offset, size, destination.length);
        text.copyTo(destination, offset);
    }

    /** The frame in UTF-8, without a line break. */
    public byte[] toByteArray() {
        byte[] json = new byte[size];
        text.copyTo(json, 0);
        return json;
    }

    /** The frame's JSON. */
    @Override
    public String toString() {
        return new String(toByteArray(), StandardCharsets.UTF_8);
    }

    /** This patch or edit in {@link Encoding#PACKED} if that is shorter, and otherwise this frame itself. */
    @Internal
    public Frame packed() {
        if (type != Type.PATCH && type != Type.EDIT) {
            return this;
        }
        byte[] padded = new byte[size + Packer.PADDING];
        text.copyTo(padded, 0);
        byte[] json = Packer.pack(padded, size, type == Type.EDIT ? "edit" : "data");
        return json == null ? this : written(type, seq, priority, json);
    }

    FrameFields fields() {
        return fields != null ? fields : new FrameFields(Document.of(toByteArray(), Wire.FRAME_LIMITS));
    }
}
