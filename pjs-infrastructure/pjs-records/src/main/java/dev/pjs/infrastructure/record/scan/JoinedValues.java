package dev.pjs.infrastructure.record.scan;

import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.internal.Swar;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Values from a sequence, copied into one JSON array so that they can be indexed together. */
final class JoinedValues {
    private byte[] joined;
    private int length = 1;
    private int[] ends = new int[256];
    private int count;
    private int sourceEnd;

    private JoinedValues(int sourceBytes) {
        joined = new byte[sourceBytes + 1];
    }

    /** The whole values in a range, found by scanning them. */
    static JoinedValues scanned(byte[] text, int from, int to) {
        JoinedValues values = new JoinedValues(to - from);
        ValueScanner scanner = new ValueScanner();
        int start = Whitespace.skipSeparators(text, from, to);
        for (int end; start < to && (end = scanner.scan(text, start, to)) != ValueScanner.UNFINISHED; ) {
            values.add(text, start, end);
            start = Whitespace.skipSeparators(text, end, to);
        }
        values.sourceEnd = start;
        return values;
    }

    /**
     * The lines of a range that ends with a line feed, on the guess that each is one minified value. Returns null if the
     * first line shows that to be wrong.
     */
    static @Nullable JoinedValues lines(byte[] text, int from, int to) {
        int first = Whitespace.skip(text, from, to);
        int firstEnd = Swar.find(text, first, to, '\n');
        int colon = Swar.find(text, first, firstEnd, ':');
        if (first == to || (text[first] == '{' && (colon + 1 >= firstEnd || text[colon + 1] == ' '))) {
            return null;
        }
        JoinedValues values = new JoinedValues(to - first);
        for (int start = first, lineFeed; start < to; start = lineFeed + 1) {
            lineFeed = Swar.find(text, start, to, '\n');
            int end = lineFeed;
            while (end > start && Whitespace.is(text[end - 1])) {
                end--;
            }
            if (end > start) {
                values.add(text, start, end);
            }
        }
        return values;
    }

    private void add(byte[] text, int start, int end) {
        int next = length + end - start + 1;
        joined = next <= joined.length ? joined : Arrays.copyOf(joined, next + joined.length / 2);
        ends = count < ends.length ? ends : Arrays.copyOf(ends, 2 * count);
        System.arraycopy(text, start, joined, length, end - start);
        joined[next - 1] = ',';
        ends[count++] = next - 1;
        length = next;
    }

    /** The offset in the source at which {@link #scanned} stopped. */
    int sourceEnd() {
        return sourceEnd;
    }

    @Nullable
    RowBatch index(Limits limits) {
        if (count == 0) {
            return null;
        }
        joined[0] = '[';
        joined[length - 1] = ']';
        Arrays.fill(joined, length, joined.length, (byte) ' ');
        return RowBatch.ofElements(joined, limits);
    }

    /**
     * Checks that each element is one line, because two invalid lines can join into a valid element. That holds if
     * indexing removed no white space and every element ends where its line did.
     */
    boolean match(RowBatch batch) {
        if (batch.root().size() != length) {
            return false;
        }
        for (Node element = batch.root().firstChild(); element != null; element = element.next()) {
            if (element.end() != ends[element.index()]) {
                return false;
            }
        }
        return true;
    }
}
