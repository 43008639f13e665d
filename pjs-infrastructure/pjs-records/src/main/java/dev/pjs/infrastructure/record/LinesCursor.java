package dev.pjs.infrastructure.record;

import dev.pjs.document.Node;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines. If the first value does not have exactly one line to itself, the text is taken for a sequence of values in
 * any layout, as jq prints them.
 */
final class LinesCursor extends TextCursor {
    private final ValueScanner scanner = new ValueScanner();
    private final byte[] joined = new byte[Window.USUAL_BYTES + 2];
    private int[] ends = new int[256];
    private boolean byLine;

    /** How many more lines of a batch that failed are to be loaded one by one. */
    private int singles;

    LinesCursor(Window window) {
        super(window);
    }

    @Override
    boolean load() throws IOException {
        if (window.peek() == Window.END) {
            return false;
        } else if (number() == 0) {
            int end = window.valueEnd();
            byLine = Bytes.find(window.bytes, window.position, end, '\n', '\r') == end
                    && (end == window.limit || endsLine(end));
        }
        if (!byLine) {
            loadOne(window.valueEnd());
            return true;
        }
        int lineEnd = window.lineEnd();
        int end = withoutSpace(window.position, lineEnd);
        if (singles == 0 && end < window.batchLimit() && loadLines()) {
            return true;
        }
        singles = Math.max(0, singles - 1);
        int valueEnd = scanner.scan(window.bytes, window.position, end);
        if (valueEnd == ValueScanner.UNFINISHED || valueEnd == end) {
            loadOne(end);
            return true;
        }
        loadOne(valueEnd);
        throw window.bad(number() + 1, valueEnd, "expected the end of the line, since each line holds one record");
    }

    private boolean endsLine(int from) {
        int lineEnd = Bytes.find(window.bytes, from, window.limit, '\n');
        return Bytes.skipSpace(window.bytes, from, lineEnd) == lineEnd;
    }

    private int withoutSpace(int start, int lineEnd) {
        int end = lineEnd;
        while (end > start && Bytes.isSpace(window.bytes[end - 1])) {
            end--;
        }
        return end;
    }

    /** Joins the window's whole lines with commas, and loads them at once if each is then one element. */
    private boolean loadLines() {
        int limit = window.batchLimit();
        int start = window.position;
        int length = 1;
        int count = 0;
        for (int feed; (feed = Bytes.find(window.bytes, start, limit, '\n')) < limit; start = feed + 1) {
            int size = withoutSpace(start, feed) - start;
            if (size > 0) {
                System.arraycopy(window.bytes, start, joined, length, size);
                ends = count < ends.length ? ends : Arrays.copyOf(ends, 2 * count);
                ends[count++] = length + size;
                joined[length + size] = ',';
                length += size + 1;
            }
        }
        joined[0] = '[';
        joined[length - 1] = ']';
        if (count > 1 && mayGuess() && guessed(hasLines(loadAll(Arrays.copyOf(joined, length)), length))) {
            window.position = start;
            return true;
        }
        singles = count;
        return false;
    }

    /** Two broken lines can join into a valid element. They did not if the index moved nothing and each ends where it did. */
    private boolean hasLines(@Nullable Node array, int length) {
        if (array == null || !Arrays.equals(joined, 0, length, bytes(), 0, array.size())) {
            return false;
        }
        for (Node element = array.firstChild(); element != null; element = element.next()) {
            if (element.end() != ends[element.index()]) {
                return false;
            }
        }
        return true;
    }
}
