package dev.pjs.infrastructure.record.scan;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.internal.Swar;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the elements of an array, in a JSON document of any size, as records. If a pointer says where they are, it is
 * applied to each document of a sequence, and may also lead to an object, whose members are then the records.
 */
public final class ArrayCursor extends TextCursor {
    private static final int MAX_SEPARATOR_BYTES = 64;

    private final @Nullable JsonPointer pointer;
    private final String keyColumn;
    private final Consumer<String> warnings;
    private final EnclosingDocumentReader enclosing;
    private final ValueScanner scanner = new ValueScanner();
    private char closer;
    private boolean atFirstChild = true;
    private boolean hasInvalidRecord;
    private boolean warned;

    /** A null pointer stands for an input that is one array, with nothing after it. */
    public ArrayCursor(InputWindow window, @Nullable JsonPointer pointer, String keyColumn, Consumer<String> warnings)
            throws IOException {
        super(window);
        this.pointer = pointer;
        this.keyColumn = keyColumn;
        this.warnings = warnings;
        enclosing = new EnclosingDocumentReader(window, pointer == null ? JsonPointer.ROOT : pointer);
        closer = enclosing.readToRecords();
    }

    @Override
    boolean load() throws IOException {
        while (!window.nextChild(closer, atFirstChild)) {
            if (!nextDocument()) {
                return false;
            }
        }
        atFirstChild = false;
        if (closer == '}') {
            loadMember();
            return true;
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

    /** Reads the rest of this document, and the next up to its records. Returns false at the end of the input. */
    private boolean nextDocument() throws IOException {
        enclosing.readToEnd();
        int c = window.peekValue();
        if (c == InputWindow.END) {
            return false;
        } else if (c != '[' && c != '{') {
            throw window.unexpected("the end of the document");
        } else if (pointer == null) {
            throw window.unexpected("the end of the document")
                    .withAdvice("this looks like JSON Lines: --lines or lines() makes each value a record"
                            + (c == '[' ? ", and --at '' each element of each array" : ""));
        }
        closer = enclosing.readToRecords();
        atFirstChild = true;
        return true;
    }

    private void loadMember() throws IOException {
        String name = enclosing.name();
        if (window.peek() == InputWindow.END) {
            throw window.unexpected("a value");
        }
        Node value = window.readValue(window.valueEnd(), number() + 1).root();
        if (!warned && InputAdvice.isListOfRecords(value)) {
            warned = true;
            warnings.accept("the pointer leads to an object, so each member is a row; if the records are its list, use "
                    + InputAdvice.at(Objects.requireNonNull(pointer).child(name).toString()));
        }
        loadOne(KeyedRows.of(number() + 1, keyColumn, name, value));
    }

    private boolean loadUpTo(int end) {
        return loadAll(index(window.bytes, window.position, end), end);
    }

    private @Nullable RowBatch index(byte[] text, int from, int to) {
        byte[] array = new byte[to - from + 2];
        System.arraycopy(text, from, array, 1, to - from);
        array[0] = '[';
        array[array.length - 1] = ']';
        return RowBatch.ofElements(array, window.limits);
    }

    /** A chunk begins with the comma after the record before it. */
    @Override
    int guessChunkEnd() {
        return closer == ']' ? guessLastEnd(window.position) : window.position;
    }

    @Override
    @Nullable
    RowBatch index(byte[] chunk) {
        return index(chunk, Whitespace.skip(chunk, 0, chunk.length) + 1, chunk.length);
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
