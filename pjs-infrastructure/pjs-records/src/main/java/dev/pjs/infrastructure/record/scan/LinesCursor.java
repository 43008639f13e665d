package dev.pjs.infrastructure.record.scan;

import dev.pjs.document.Node;
import dev.pjs.internal.Swar;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON Lines. If the first value is not alone on exactly one line, the input is read as a sequence of values in
 * any layout, such as jq prints.
 */
public final class LinesCursor extends TextCursor {
    private final ValueScanner scanner = new ValueScanner();
    private final byte[] joined = new byte[InputWindow.DEFAULT_BYTES + 2];
    private int[] ends = new int[256];
    private boolean byLine;

    /** After a batch fails to load, how many of its lines remain to be loaded one at a time. */
    private int linesToLoadSingly;

    public LinesCursor(InputWindow window) {
        super(window);
    }

    @Override
    boolean load() throws IOException {
        if (window.peek() == InputWindow.END) {
            return false;
        } else if (number() == 0) {
            int end = window.valueEnd();
            byLine = Swar.find(window.bytes, window.position, end, '\n', '\r') == end
                    && (end == window.limit || endsLine(end));
        }
        if (!byLine) {
            loadOne(window.valueEnd());
            return true;
        }
        int lineEnd = window.lineEnd();
        int end = trimEnd(window.position, lineEnd);
        if (linesToLoadSingly == 0 && end < window.batchLimit() && loadLines()) {
            return true;
        }
        linesToLoadSingly = Math.max(0, linesToLoadSingly - 1);
        int valueEnd = scanner.scan(window.bytes, window.position, end);
        if (valueEnd == ValueScanner.UNFINISHED || valueEnd == end) {
            loadOne(end);
            return true;
        }
        loadOne(valueEnd);
        throw window.errorAt(number() + 1, valueEnd, "expected the end of the line, since each line holds one record");
    }

    private boolean endsLine(int from) {
        int lineEnd = Swar.find(window.bytes, from, window.limit, '\n');
        return Whitespace.skip(window.bytes, from, lineEnd) == lineEnd;
    }

    private int trimEnd(int start, int lineEnd) {
        int end = lineEnd;
        while (end > start && Whitespace.is(window.bytes[end - 1])) {
            end--;
        }
        return end;
    }

    /** Joins the window's complete lines into one array, and loads it if every line is exactly one element. */
    private boolean loadLines() {
        int limit = window.batchLimit();
        int start = window.position;
        int length = 1;
        int count = 0;
        for (int lineFeed; (lineFeed = Swar.find(window.bytes, start, limit, '\n')) < limit; start = lineFeed + 1) {
            int size = trimEnd(start, lineFeed) - start;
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
        if (count > 1
                && shouldTryFastPath()
                && recordFastPath(elementsMatchLines(loadAll(Arrays.copyOf(joined, length)), length))) {
            window.position = start;
            return true;
        }
        linesToLoadSingly = count;
        return false;
    }

    /**
     * Checks that each element is one line, because two invalid lines can join into a valid element. That holds if
     * indexing removed no white space and every element ends where its line did.
     */
    private boolean elementsMatchLines(@Nullable Node array, int length) {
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
