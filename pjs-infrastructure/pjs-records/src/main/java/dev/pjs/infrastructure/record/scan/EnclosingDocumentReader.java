package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Reads the parts of a JSON document before and after its array of records. They are validated and discarded, so they
 * may be of any size.
 */
final class EnclosingDocumentReader {
    private static final int MAX_SUGGESTIONS = 8;

    private record Level(char closer, String token) {}

    private final InputWindow window;
    private final JsonPointer array;
    private final ValueScanner scanner = new ValueScanner();
    private final Deque<Level> levels = new ArrayDeque<>();

    EnclosingDocumentReader(InputWindow window, JsonPointer array) {
        this.window = window;
        this.array = array;
    }

    /** Reads up to and including the bracket that opens the records, and returns the bracket that will close them. */
    char readToRecords() throws IOException {
        levels.clear();
        window.peekValue();
        JsonPointer current = JsonPointer.ROOT;
        for (String token : array.tokens()) {
            int opener = window.peek();
            if (opener != '{' && opener != '[') {
                throw wrongKind(current, "holds nothing");
            }
            window.position++;
            Level level = new Level(opener == '{' ? '}' : ']', token);
            seek(current, level);
            levels.push(level);
            current = current.child(token);
        }
        int opener = window.peek();
        if (opener != '[' && opener != '{') {
            throw wrongKind(current, "is not an array");
        }
        window.position++;
        return opener == '[' ? ']' : '}';
    }

    private void seek(JsonPointer current, Level level) throws IOException {
        List<String> containers = new ArrayList<>();
        for (long i = 0; window.nextChild(level.closer, i == 0); i++) {
            String name = level.closer == '}' ? name() : String.valueOf(i);
            if (name.equals(level.token)) {
                return;
            } else if ((window.peek() == '[' || window.peek() == '{') && containers.size() < MAX_SUGGESTIONS) {
                containers.add(quote(current.child(name)));
            }
            skipValue();
        }
        String others = containers.isEmpty() ? "" : "; there is " + String.join(", ", containers);
        throw new RecordException(0, "there is nothing at " + quote(current.child(level.token)) + others);
    }

    private RecordException wrongKind(JsonPointer current, String what) throws IOException {
        // If this is not valid JSON, report the syntax error rather than a wrong pointer.
        skipValue();
        return new RecordException(0, "expected an array at " + quote(array) + ", but " + quote(current) + ' ' + what);
    }

    /** Reads from after the records' closing bracket to the end of their document. */
    void readToEnd() throws IOException {
        for (Level level : levels) {
            while (window.nextChild(level.closer, false)) {
                if (level.closer == '}' && name().equals(level.token)) {
                    throw window.errorAt(
                            0,
                            window.position,
                            new JsonString(level.token) + " occurs twice on the way to the records");
                }
                skipValue();
            }
        }
    }

    String name() throws IOException {
        if (window.peek() != '"') {
            throw window.unexpected("a member name in double quotes");
        }
        String name = window.readValue(window.valueEnd(), 0).root().text();
        window.expect(':', "':'");
        return name;
    }

    /** Validates and skips a value: in one step if it fits in the window, and otherwise child by child. */
    private void skipValue() throws IOException {
        Deque<Character> closers = new ArrayDeque<>();
        do {
            int c = window.peek();
            if (c == InputWindow.END) {
                throw window.unexpected("a value");
            }
            boolean opens = (c == '{' || c == '[')
                    && scanner.scan(window.bytes, window.position, window.batchLimit()) == ValueScanner.UNFINISHED;
            if (!opens) {
                window.readValue(window.valueEnd(), 0);
            } else if (closers.size() < window.limits.maxDepth()) {
                closers.push(c == '{' ? '}' : ']');
                window.position++;
            } else {
                throw window.errorAt(0, window.position, RecordLimits.tooDeep(window.limits));
            }
            for (boolean first = opens;
                    !closers.isEmpty() && !window.nextChild(closers.element(), first);
                    first = false) {
                closers.pop();
            }
            if (!closers.isEmpty() && closers.element() == '}') {
                name();
            }
        } while (!closers.isEmpty());
    }

    private static String quote(JsonPointer pointer) {
        return new JsonString(pointer.toString()).toString();
    }
}
