package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads frames from Server-Sent Events as {@code EventSource.onmessage} would get them. */
final class SseFrameReader implements FrameSource {
    /**
     * The UTF-8 byte order mark as Latin-1. Lines are decoded as Latin-1, so that the frame parser gets and checks the
     * original bytes.
     */
    private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";

    private final InputStream in;
    private final long maxEventBytes;
    private final byte[] buffer = new byte[32 << 10];
    private String lastEventId = "";
    private int position;
    private int end;
    private boolean firstLine = true;
    private boolean afterCarriageReturn;

    SseFrameReader(InputStream in, Limits limits) {
        this.in = in;
        this.maxEventBytes = Math.min(2L * limits.maxDocumentBytes() + (64 << 10), 1000 << 20);
    }

    @Override
    public @Nullable Frame read() throws IOException {
        StringBuilder data = new StringBuilder();
        String event = "";
        String id = lastEventId;
        for (String line = readLine(0); line != null; line = readLine(data.length())) {
            if (line.isEmpty()) {
                lastEventId = id;
                if (!data.isEmpty() && (event.isEmpty() || event.equals("message"))) {
                    return Frame.parse(data.toString().getBytes(ISO_8859_1));
                }
                data.setLength(0);
                event = "";
            } else if (line.startsWith("data:")) {
                data.append(data.isEmpty() ? "" : "\n").append(valueOf(line));
            } else if (line.startsWith("event:")) {
                event = valueOf(line);
            } else if (line.startsWith("id:")) {
                id = valueOf(line);
            }
        }
        return null;
    }

    @Override
    public String lastEventId() {
        return lastEventId;
    }

    private static String valueOf(String field) {
        int start = field.indexOf(':') + 1;
        return field.substring(field.startsWith(" ", start) ? start + 1 : start);
    }

    /** A line that ends with CR, LF or both. Null if the input ends first. */
    private @Nullable String readLine(int eventBytes) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        while (position < end || fill()) {
            if (afterCarriageReturn && buffer[position] == '\n') {
                position++;
            }
            afterCarriageReturn = false;
            int start = position;
            while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.write(buffer, start, position - start);
            if ((long) eventBytes + line.size() > maxEventBytes) {
                throw new LimitExceededException(
                        "an event is too long for a frame", "twice max_document_bytes", maxEventBytes);
            } else if (position < end) {
                afterCarriageReturn = buffer[position++] == '\r';
                String text = line.toString(ISO_8859_1);
                boolean marked = firstLine && text.startsWith(BYTE_ORDER_MARK);
                firstLine = false;
                return marked ? text.substring(BYTE_ORDER_MARK.length()) : text;
            }
        }
        return null;
    }

    private boolean fill() throws IOException {
        position = 0;
        end = in.read(buffer);
        return end > 0;
    }
}
