package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.TextEncoding;
import dev.pjs.internal.TextPosition;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A sliding buffer over UTF-8 input of any length. The unread bytes lie from {@code position} to {@code limit}. The
 * buffer grows only to hold a single large value, up to the size limit of a record.
 */
public final class InputWindow {
    public static final int END = -1;

    /** Small enough that a batch, its index and the output stay in the processor's cache. */
    static final int DEFAULT_BYTES = 64 << 10;

    final Limits limits;
    byte[] bytes = new byte[DEFAULT_BYTES];
    int position;
    int limit;

    private final InputStream in;
    private final ValueScanner scanner = new ValueScanner();
    private TextPosition bufferStart = TextPosition.START;
    private boolean ended;
    private int batchBytes = DEFAULT_BYTES;

    /** A failure to read ahead. It is reported once the bytes before it have been used. */
    private @Nullable IOException readFailure;

    /** Creates a window that applies the given limits to each record. */
    public InputWindow(InputStream in, Limits limits) {
        this.in = in;
        this.limits = limits;
    }

    /**
     * Discards the bytes before the position, which becomes 0, and reads once. Returns false at the end of the input.
     */
    boolean fill() throws IOException {
        if (position > 0) {
            compact();
        } else if (limit == bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(2L * limit, (long) limits.maxDocumentBytes() + DEFAULT_BYTES));
        }
        try {
            if (readFailure != null) {
                throw readFailure;
            }
            return read(Math.min(bytes.length - limit, batchBytes));
        } catch (EOFException | ZipException | CharConversionException failure) {
            throw new RecordException(0, "after " + locate(limit) + ": " + describe(failure));
        }
    }

    private void compact() {
        bufferStart = locate(position);
        System.arraycopy(bytes, position, bytes, 0, limit - position);
        limit -= position;
        position = 0;
    }

    private boolean read(int maxBytes) throws IOException {
        int count = ended ? -1 : in.read(bytes, limit, maxBytes);
        ended = count < 0;
        limit += Math.max(0, count);
        return !ended;
    }

    /** Buffers so many bytes, if the input has them, and makes that the size of a batch. Returns where they begin. */
    TextPosition readAhead(int count) {
        batchBytes = count;
        compact();
        bytes = bytes.length < count ? Arrays.copyOf(bytes, count) : bytes;
        try {
            while (limit < count && !ended && readFailure == null) {
                read(count - limit);
            }
        } catch (IOException failure) {
            readFailure = failure;
        }
        return bufferStart;
    }

    /** Puts back the pieces of text that were consumed last, which began at the given place. */
    void unread(List<byte[]> pieces, TextPosition start) {
        int length = pieces.stream().mapToInt(piece -> piece.length).sum() + limit - position;
        ByteBuffer restored = ByteBuffer.allocate(Math.max(length, bytes.length));
        pieces.forEach(restored::put);
        bytes = restored.put(bytes, position, limit - position).array();
        bufferStart = start;
        position = 0;
        limit = length;
    }

    /** Like {@link #peek}, between the values of a sequence, where record separators and byte order marks may be too. */
    public int peekValue() throws IOException {
        do {
            position = Whitespace.skipSeparators(bytes, position, limit);
        } while ((position == limit || mayBeMark()) && fill());
        return position < limit ? bytes[position] & 0xFF : END;
    }

    private boolean mayBeMark() {
        return bytes[position] == Whitespace.BYTE_ORDER_MARK[0] && limit - position < Whitespace.BYTE_ORDER_MARK.length;
    }

    public static String describe(IOException failure) {
        return failure instanceof EOFException
                ? "the input is cut short"
                : failure instanceof ZipException
                        ? "the compressed input is damaged (" + failure.getMessage() + ")"
                        : String.valueOf(failure.getMessage());
    }

    /** Skips white space and returns the next byte without consuming it, or {@link #END}. */
    public int peek() throws IOException {
        do {
            position = Whitespace.skip(bytes, position, limit);
        } while (position == limit && fill());
        return position < limit ? bytes[position] & 0xFF : END;
    }

    /**
     * The offset at which a batch starting at the position must end, so that none of its records exceeds the size
     * limit.
     */
    int batchLimit() {
        return Math.min(limit, position + Math.min(batchBytes, limits.maxDocumentBytes()));
    }

    /** Buffers the value at the position and returns its end. Stops early if it is too large or the input ends. */
    int valueEnd() throws IOException {
        int end = position < limit ? scanner.scan(bytes, position, limit) : limit;
        while (end == ValueScanner.UNFINISHED) {
            end = limit - position <= limits.maxDocumentBytes() && fill()
                    ? scanner.resume(bytes, position, limit)
                    : limit;
        }
        return end;
    }

    /** Moves to a container's next child and returns true, or past its closing bracket and returns false. */
    boolean nextChild(char closer, boolean isFirst) throws IOException {
        int c = peek();
        if (c == closer) {
            position++;
            return false;
        } else if (!isFirst) {
            expect(',', "',' or '" + closer + "'");
            if (peek() == closer) {
                throw errorAt(0, position, "JSON allows no trailing comma");
            }
        }
        if (peek() == END) {
            throw unexpected(closer == ']' ? "a value" : "a member");
        }
        return true;
    }

    void expect(char wanted, String description) throws IOException {
        if (peek() != wanted) {
            throw unexpected(description);
        }
        position++;
    }

    /**
     * Validates and consumes the value from the position to {@code end}. {@code row} is its row number for errors, or 0
     * if it is not a record.
     */
    Document readValue(int end, long row) {
        byte[] value = Arrays.copyOfRange(bytes, position, end);
        if (!TextEncoding.of(value).equals(StandardCharsets.UTF_8)) {
            throw errorAt(row, position, "expected UTF-8, as at the start of the input, found another encoding");
        }
        try {
            // Validate before checking the size: a missing bracket or quote makes any value look too large.
            Document document = Document.of(value, RecordLimits.ofDepth(limits.maxDepth()));
            if (value.length > limits.maxDocumentBytes()) {
                throw tooLarge(row);
            }
            position = end;
            return document;
        } catch (InvalidJsonException invalid) {
            TextPosition start = locate(position);
            TextPosition location = start.plus(invalid.line(), invalid.column());
            // An error at the very end may only mean that the buffer stops within a token or character.
            if (value.length > limits.maxDocumentBytes() && isNear(location, locate(end))) {
                throw tooLarge(row);
            }
            String begins = row > 0 && invalid.line() > 1 ? " (the record begins on line " + start.line() + ")" : "";
            String cause = InputAdvice.cause(invalid.problem(), bytes, position, limit);
            throw new RecordException(row, location + ": " + invalid.problem() + begins + cause);
        } catch (LimitExceededException deep) {
            throw errorAt(row, position, RecordLimits.tooDeep(limits));
        }
    }

    private static boolean isNear(TextPosition location, TextPosition end) {
        return location.line() == end.line() && end.column() - location.column() <= "false".length();
    }

    private RecordException tooLarge(long row) {
        RecordException error = errorAt(row, position, RecordLimits.tooLarge(limits));
        return row == 1 && bytes[position] == '{'
                ? error.withAdvice("if the records are a list or an object inside it, give its pointer with 'at'")
                : error;
    }

    /** The error for an unexpected byte at the position, outside any record. */
    RecordException unexpected(String expectation) {
        int c = position < limit ? bytes[position] & 0xFF : END;
        String found = c == END
                ? "the end of the input; it is cut short"
                : c > ' ' && c <= '~' ? "'" + (char) c + "'" : String.format(Locale.ROOT, "the byte 0x%02X", c);
        String hint = c == '/' || c == '#' ? "; JSON has no comments" : "";
        return errorAt(0, position, "expected " + expectation + ", found " + found + hint);
    }

    RecordException errorAt(long row, int offset, String problem) {
        return new RecordException(row, locate(offset) + ": " + problem);
    }

    private TextPosition locate(int offset) {
        return bufferStart.after(bytes, 0, offset);
    }
}
