package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.PathEncoder;
import dev.pjs.frame.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The text of RFC 6902 operations.
 *
 * <p>An operation can be twenty times the size of its value, so a plan keeps them folded: all that a frame adds to one
 * container is one run, which is spelled out when the frame is pulled. A run is four lines, since no frame has a line
 * break of its own:
 *
 * <pre>
 * ..."ops":[   what comes before the run
 * /items       the container's pointer, escaped as in a string
 * 40           the index of the first element
 * [7,8]        the new elements or members
 * ]}           what comes after the last run
 * </pre>
 */
public final class JsonPatchOperations {
    static final char BREAK = '\n';
    static final byte[] ADD = CopyInstructions.bytes("{\"op\":\"add\",\"path\":\"");
    static final byte[] REPLACE = CopyInstructions.bytes("{\"op\":\"replace\",\"path\":\"");
    static final byte[] VALUE = CopyInstructions.bytes("\",\"value\":");

    private final byte[] folded;
    private int position;

    private JsonPatchOperations(byte[] folded) {
        this.folded = folded;
    }

    /** A frame with its runs spelled out. */
    public static byte[] unfold(byte[] frame) {
        JsonPatchOperations lines = new JsonPatchOperations(frame);
        ByteArrayOutputStream out = new ByteArrayOutputStream(2 * frame.length);
        out.writeBytes(lines.next());
        byte[] line = lines.next();
        for (boolean first = true; lines.position < frame.length; line = lines.next()) {
            int at = Integer.parseInt(new String(lines.next(), StandardCharsets.US_ASCII));
            for (Node value :
                    Document.of(lines.next(), Wire.FRAME_LIMITS).root().children()) {
                if (!first) {
                    out.write(',');
                }
                first = false;
                out.writeBytes(ADD);
                out.writeBytes(line);
                out.writeBytes(PathEncoder.step(value, at + value.index()));
                out.writeBytes(VALUE);
                out.writeBytes(value.toByteArray());
                out.write('}');
            }
        }
        out.writeBytes(line);
        return out.toByteArray();
    }

    private byte[] next() {
        int start = position;
        while (position < folded.length && folded[position] != BREAK) {
            position++;
        }
        return Arrays.copyOfRange(folded, start, position++);
    }
}
