package dev.pjs.frame.packed;

import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.TextBuffer;
import dev.pjs.frame.wire.Wire;

/** Turns the packed patches of one document back into plain ones, and bounds what they expand to together. */
public final class Unpacker {
    /** Patches also hold names and padding that add nothing to the document. */
    private static final long SLACK = 32 << 20;

    private final long maxBytes;
    private long bytes;

    public Unpacker(Limits limits) {
        maxBytes = SLACK + 2L * limits.maxDocumentBytes();
    }

    /** The patch with {@code data} in place of {@code packed}, or the patch itself if it is plain (K1). */
    public FrameFields plain(FrameFields patch) {
        return plain(patch, "data");
    }

    /** The same for a frame in which {@code packed} stands for another field. */
    public FrameFields plain(FrameFields patch, String field) {
        Node packed = patch.find("packed");
        if (packed == null) {
            return patch;
        } else if (patch.find(field) != null) {
            throw new ProtocolViolation(
                    "K1",
                    (field.equals("data") ? "a patch" : "a frame") + " has \"" + field + "\" or \"packed\", not both");
        }
        int size = patch.count("size");
        if (size > Packer.MAX_BYTES) {
            throw new ProtocolViolation("K4", "\"size\" is " + size + ", and may be at most " + Packer.MAX_BYTES);
        }
        bytes += size;
        if (bytes > maxBytes) {
            throw new LimitExceededException(
                    "the packed patches expand to too many bytes", "32 MiB and twice max_document_bytes", maxBytes);
        }
        byte[] frame = packed.parent().toByteArray();
        TextBuffer plain = new TextBuffer(frame.length + size)
                .put(frame, 0, packed.entryStart())
                .put(CopyInstructions.bytes('"' + field + "\":"))
                .put(new ColumnReader(frame, size).data(packed))
                .put(frame, packed.end(), frame.length);
        return new FrameFields(Document.of(plain.toByteArray(), Wire.FRAME_LIMITS));
    }
}
