package dev.pjs.infrastructure.record.scan;

import dev.pjs.document.JsonPointer;
import dev.pjs.internal.Swar;
import java.io.IOException;
import java.util.Arrays;

/** Reads the elements of one array, in a JSON document of any size, as records. */
public final class ArrayCursor extends TextCursor {
    private static final int MAX_SEPARATOR_BYTES = 64;

    private final EnclosingDocumentReader enclosing;
    private final ValueScanner scanner = new ValueScanner();
    private boolean hasInvalidRecord;

    public ArrayCursor(InputWindow window, JsonPointer array) throws IOException {
        super(window);
        enclosing = new EnclosingDocumentReader(window, array);
        enclosing.readToArray();
    }

    @Override
    boolean load() throws IOException {
        if (!window.nextChild(']', number() == 0)) {
            enclosing.readToEnd();
            return false;
        }
        int end = window.valueEnd();
        if (end < window.batchLimit() && !hasInvalidRecord) {
            int guess = guessLastEnd(end);
            if (guess > end && shouldTryFastPath() && recordFastPath(loadUpTo(guess))) {
                return true;
            } else if (loadUpTo(lastEnd(end))) {
                return true;
            }
            hasInvalidRecord = true;
        }
        loadOne(end);
        return true;
    }

    private boolean loadUpTo(int end) {
        byte[] array = new byte[end - window.position + 2];
        System.arraycopy(window.bytes, window.position, array, 1, array.length - 2);
        array[0] = '[';
        array[array.length - 1] = ']';
        if (loadAll(array) == null) {
            return false;
        }
        window.position = end;
        return true;
    }

    /**
     * Guesses where the last complete record in the window ends, without scanning the records before it. It searches
     * backwards for the bytes that separate the first two records, such as <code>,{"id":</code>. A wrong guess is safe:
     * it lies inside a string or a nested container, so the batch fails validation and is scanned properly.
     */
    private int guessLastEnd(int firstEnd) {
        byte[] text = window.bytes;
        int limit = window.batchLimit();
        int comma = Whitespace.skip(text, firstEnd, limit);
        int second = Whitespace.skip(text, comma + 1, limit);
        if (second >= limit || text[comma] != ',') {
            return firstEnd;
        }
        int separatorEnd = switch (text[second]) {
            case '{' -> Swar.find(text, second, Math.min(limit, second + MAX_SEPARATOR_BYTES), ':', '}');
            case '[', '"' -> second + 1;
            default -> second;
        };
        int length = separatorEnd - comma;
        int i = length > 2 * MAX_SEPARATOR_BYTES ? comma : limit - length;
        while (i > comma && (text[i] != ',' || !Arrays.equals(text, i, i + length, text, comma, separatorEnd))) {
            i--;
        }
        return i > comma ? i : firstEnd;
    }

    /** Finds where the last complete record in the window ends, by scanning every record. */
    private int lastEnd(int firstEnd) {
        byte[] text = window.bytes;
        int limit = window.batchLimit();
        for (int end = firstEnd; ; ) {
            int comma = Whitespace.skip(text, end, limit);
            int start = Whitespace.skip(text, comma + 1, limit);
            int next = start < limit && text[comma] == ',' && text[start] != ']'
                    ? scanner.scan(text, start, limit)
                    : ValueScanner.UNFINISHED;
            if (next == ValueScanner.UNFINISHED) {
                return end;
            }
            end = next;
        }
    }
}
