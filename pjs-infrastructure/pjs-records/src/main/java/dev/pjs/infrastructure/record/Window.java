package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.TextEncoding;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.ZipException;

/** The part of a long UTF-8 text that is being read. It grows to hold one value, and no more than the limit allows. */
final class Window {
    static final int END = -1;

    /** Small enough that a batch, its index and the output stay in the processor's cache. */
    static final int USUAL_BYTES = 64 << 10;

    final Limits limits;
    byte[] bytes = new byte[USUAL_BYTES];
    int position;
    int limit;

    private final InputStream in;
    private final ValueScanner scanner = new ValueScanner();
    private Place first = Place.START;
    private boolean ended;

    /** The limits are those of one record. */
    Window(InputStream in, Limits limits) {
        this.in = in;
        this.limits = limits;
    }

    /** Drops what lies before the position, which becomes 0, and reads once. False if the text has ended. */
    boolean fill() throws IOException {
        if (position > 0) {
            first = place(position);
            System.arraycopy(bytes, position, bytes, 0, limit - position);
            limit -= position;
            position = 0;
        } else if (limit == bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(2L * limit, (long) limits.maxDocumentBytes() + USUAL_BYTES));
        }
        try {
            int count = ended ? -1 : in.read(bytes, limit, Math.min(bytes.length - limit, USUAL_BYTES));
            ended = count < 0;
            limit += Math.max(0, count);
            return !ended;
        } catch (EOFException | ZipException | CharConversionException bad) {
            throw new RecordException(0, "after " + place(limit) + ": " + damage(bad));
        }
    }

    static String damage(IOException bad) {
        return bad instanceof EOFException
                ? "the input is cut short"
                : bad instanceof ZipException
                        ? "the compressed input is damaged (" + bad.getMessage() + ")"
                        : String.valueOf(bad.getMessage());
    }

    /** Skips white space, and gives the byte after it, or {@link #END}. */
    int peek() throws IOException {
        do {
            position = Bytes.skipSpace(bytes, position, limit);
        } while (position == limit && fill());
        return position < limit ? bytes[position] & 0xFF : END;
    }

    /** How far a batch that begins at the position may reach. None of its records can then be too large. */
    int batchLimit() {
        return Math.min(limit, position + Math.min(USUAL_BYTES, limits.maxDocumentBytes()));
    }

    /** Reads on to the end of the value at the position, or else until it is too large or the text ends. */
    int valueEnd() throws IOException {
        int end = position < limit ? scanner.scan(bytes, position, limit) : limit;
        while (end == ValueScanner.UNFINISHED) {
            end = limit - position <= limits.maxDocumentBytes() && fill()
                    ? scanner.resume(bytes, position, limit)
                    : limit;
        }
        return end;
    }

    /** As {@link #valueEnd}, for the line: the offset of its line feed. */
    int lineEnd() throws IOException {
        int length = 0;
        do {
            length = Bytes.find(bytes, position + length, limit, '\n') - position;
        } while (position + length == limit && length <= limits.maxDocumentBytes() + 1 && fill());
        return position + length;
    }

    /** Moves to the next child of a container and says so, or else past the container's closing bracket. */
    boolean nextChild(char closer, boolean isFirst) throws IOException {
        int c = peek();
        if (c == closer) {
            position++;
            return false;
        } else if (!isFirst) {
            expect(',', "',' or '" + closer + "'");
            if (peek() == closer) {
                throw bad(0, position, "JSON allows no trailing comma");
            }
        }
        if (peek() == END) {
            throw expected(closer == ']' ? "a value" : "a member");
        }
        return true;
    }

    void expect(char wanted, String description) throws IOException {
        if (peek() != wanted) {
            throw expected(description);
        }
        position++;
    }

    /** Checks the one value from the position to an offset, and moves past it. Outside the records, the row is 0. */
    Document take(int end, long row) {
        byte[] value = Arrays.copyOfRange(bytes, position, end);
        if (!TextEncoding.of(value).equals(StandardCharsets.UTF_8)) {
            throw bad(row, position, "expected UTF-8, as at the start of the input, found another encoding");
        }
        try {
            // Even a value that is too large is checked first, since a lost bracket or quote makes any value look so.
            Document document = Document.of(value, RecordLimits.ofDepth(limits.maxDepth()));
            if (value.length > limits.maxDocumentBytes()) {
                throw tooLarge(row);
            }
            position = end;
            return document;
        } catch (InvalidJsonException invalid) {
            Place start = place(position);
            Place place = start.plus(invalid.line(), invalid.column());
            // The window may have ended within a character, an escape or a word.
            if (value.length > limits.maxDocumentBytes() && isNear(place, place(end))) {
                throw tooLarge(row);
            }
            String begins = row > 0 && invalid.line() > 1 ? " (the record begins on line " + start.line() + ")" : "";
            throw new RecordException(row, place + ": " + invalid.problem() + begins);
        } catch (LimitExceededException deep) {
            throw bad(row, position, RecordLimits.tooDeep(limits));
        }
    }

    private static boolean isNear(Place place, Place end) {
        return place.line() == end.line() && end.column() - place.column() <= "false".length();
    }

    private RecordException tooLarge(long row) {
        RecordException refusal = bad(row, position, RecordLimits.tooLarge(limits));
        return row == 1 && bytes[position] == '{'
                ? refusal.withAdvice("if the records are a list inside it, give its pointer with 'at'")
                : refusal;
    }

    /** Something else stands at the position, outside any record. */
    RecordException expected(String expectation) {
        int c = position < limit ? bytes[position] & 0xFF : END;
        String found = c == END
                ? "the end of the input; it is cut short"
                : c > ' ' && c <= '~' ? "'" + (char) c + "'" : String.format(Locale.ROOT, "the byte 0x%02X", c);
        String hint = c == '/' || c == '#' ? "; JSON has no comments" : "";
        return bad(0, position, "expected " + expectation + ", found " + found + hint);
    }

    RecordException bad(long row, int offset, String problem) {
        return new RecordException(row, place(offset) + ": " + problem);
    }

    private Place place(int offset) {
        return first.after(bytes, 0, offset);
    }
}
