package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;

/** Turns the packed patches of one document back into plain ones, and bounds what they expand to together. */
final class Unpacker {
    /** Patches also hold names and padding that add nothing to the document. */
    private static final long SLACK = 32 << 20;

    private static final byte[] DATA = Tape.bytes("\"data\":");

    private final long mostBytes;
    private long bytes;

    Unpacker(Limits limits) {
        mostBytes = SLACK + 2L * limits.maxDocumentBytes();
    }

    /** The patch with {@code data} in place of {@code packed}, or the patch itself if it is plain (K1). */
    Fields plain(Fields patch) {
        Node packed = patch.find("packed");
        if (packed == null) {
            return patch;
        } else if (patch.find("data") != null) {
            throw new ProtocolException("K1", "a patch has \"data\" or \"packed\", not both");
        }
        int size = patch.count("size");
        if (size > Packer.MOST_BYTES) {
            throw new ProtocolException("K4", "\"size\" is " + size + ", and may be at most " + Packer.MOST_BYTES);
        }
        bytes += size;
        if (bytes > mostBytes) {
            throw new LimitExceededException(
                    "the packed patches expand to too many bytes", "32 MiB and twice max_document_bytes", mostBytes);
        }
        byte[] frame = packed.parent().toByteArray();
        TextBuffer plain = new TextBuffer(frame.length + size)
                .put(frame, 0, packed.entryStart())
                .put(DATA)
                .put(new ColumnReader(frame, size).data(packed))
                .put(frame, packed.end(), frame.length);
        return new Fields(Document.of(plain.toByteArray(), Frame.WIDEST));
    }
}
