package dev.pjs.frame;

import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads frames from NDJSON in UTF-8, each as soon as its line has ended. Skips empty lines, which are heartbeats. */
public final class FrameReader {
    private final InputStream in;
    private final long longestLine;
    private final byte[] buffer = new byte[32 << 10];
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private int position;
    private int end;
    private int lineNumber;

    /** Reads from a stream, which it never closes, frames of a document within these limits. */
    public FrameReader(InputStream in, Limits limits) {
        this.in = in;
        // A name or a number may be as long as the document, and a name comes again in paths.
        this.longestLine = Math.min(2L * limits.maxDocumentBytes() + (64 << 10), Wire.FRAME_LIMITS.maxDocumentBytes());
    }

    /**
     * The next frame, or null at the end of the input.
     *
     * @throws ProtocolException if a line is not a frame
     */
    public @Nullable Frame read() throws IOException {
        boolean ended;
        do {
            ended = !readLine();
            lineNumber++;
            byte[] json = line.toByteArray();
            if (!isBlank(json)) {
                return parse(json, ended);
            }
        } while (!ended);
        return null;
    }

    private Frame parse(byte[] json, boolean unterminated) {
        try {
            return Frame.parse(json);
        } catch (ProtocolException bad) {
            boolean cutOff = unterminated && lineNumber > 1;
            throw (cutOff ? new ProtocolException("F3", "the stream is truncated inside a frame") : bad)
                    .at("line " + lineNumber);
        }
    }

    /** Says whether the line had an end. */
    private boolean readLine() throws IOException {
        line.reset();
        while (true) {
            int start = position;
            while (position < end && buffer[position] != '\n') {
                position++;
            }
            line.write(buffer, start, position - start);
            if (line.size() > longestLine) {
                throw new LimitExceededException(
                        "line " + (lineNumber + 1) + " is too long for a frame",
                        "twice max_document_bytes",
                        longestLine);
            } else if (position < end) {
                position++;
                return true;
            }
            position = 0;
            end = in.read(buffer);
            if (end < 0) {
                return false;
            }
        }
    }

    private static boolean isBlank(byte[] json) {
        for (byte b : json) {
            if (b != ' ' && b != '\t' && b != '\r') {
                return false;
            }
        }
        return true;
    }
}
