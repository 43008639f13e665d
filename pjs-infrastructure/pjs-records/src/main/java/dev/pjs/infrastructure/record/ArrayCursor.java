package dev.pjs.infrastructure.record;

import dev.pjs.document.JsonPointer;
import java.io.IOException;
import java.util.Arrays;

/** The elements of one array in a JSON document of any size. */
final class ArrayCursor extends TextCursor {
    private static final int LONGEST_JOINT = 64;

    private final Surroundings surroundings;
    private final ValueScanner scanner = new ValueScanner();
    private boolean holdsBadRecord;

    ArrayCursor(Window window, JsonPointer array) throws IOException {
        super(window);
        surroundings = new Surroundings(window, array);
        surroundings.enter();
    }

    @Override
    boolean load() throws IOException {
        if (!window.nextChild(']', number() == 0)) {
            surroundings.leave();
            return false;
        }
        int end = window.valueEnd();
        if (end < window.batchLimit() && !holdsBadRecord) {
            int guess = guessLastEnd(end);
            if (guess > end && mayGuess() && guessed(loadUpTo(guess))) {
                return true;
            } else if (loadUpTo(lastEnd(end))) {
                return true;
            }
            holdsBadRecord = true;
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
     * Where the window's last whole record may end, without a look at those before it: at the last joint that is spelled
     * like the first, such as <code>,{"id":</code>. A wrong guess does no harm. It lies inside a string or a container,
     * and one added bracket cannot make a valid array of that.
     */
    private int guessLastEnd(int firstEnd) {
        byte[] text = window.bytes;
        int limit = window.batchLimit();
        int comma = Bytes.skipSpace(text, firstEnd, limit);
        int second = Bytes.skipSpace(text, comma + 1, limit);
        if (second >= limit || text[comma] != ',') {
            return firstEnd;
        }
        int jointEnd = switch (text[second]) {
            case '{' -> Bytes.find(text, second, Math.min(limit, second + LONGEST_JOINT), ':', '}');
            case '[', '"' -> second + 1;
            default -> second;
        };
        int length = jointEnd - comma;
        int i = length > 2 * LONGEST_JOINT ? comma : limit - length;
        while (i > comma && (text[i] != ',' || !Arrays.equals(text, i, i + length, text, comma, jointEnd))) {
            i--;
        }
        return i > comma ? i : firstEnd;
    }

    /** Where the window's last whole record ends. */
    private int lastEnd(int firstEnd) {
        byte[] text = window.bytes;
        int limit = window.batchLimit();
        for (int end = firstEnd; ; ) {
            int comma = Bytes.skipSpace(text, end, limit);
            int start = Bytes.skipSpace(text, comma + 1, limit);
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
