package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The document around an array of records. It is checked as it passes, and never held. */
final class Surroundings {
    private static final int MOST_SUGGESTED = 8;

    private record Level(char closer, String token) {}

    private final Window window;
    private final JsonPointer array;
    private final ValueScanner scanner = new ValueScanner();
    private final Deque<Level> levels = new ArrayDeque<>();

    Surroundings(Window window, JsonPointer array) {
        this.window = window;
        this.array = array;
    }

    /** Reads up to and including the array's opening bracket. */
    void enter() throws IOException {
        JsonPointer here = JsonPointer.ROOT;
        for (String token : array.tokens()) {
            int opener = window.peek();
            if (opener != '{' && opener != '[') {
                throw wrongKind(here, "holds nothing");
            }
            window.position++;
            Level level = new Level(opener == '{' ? '}' : ']', token);
            seek(here, level);
            levels.push(level);
            here = here.child(token);
        }
        if (window.peek() != '[') {
            throw wrongKind(here, window.peek() == '{' ? "is an object" : "is not an array");
        }
        window.position++;
    }

    private void seek(JsonPointer here, Level level) throws IOException {
        List<String> containers = new ArrayList<>();
        for (long i = 0; window.nextChild(level.closer, i == 0); i++) {
            String name = level.closer == '}' ? name() : String.valueOf(i);
            if (name.equals(level.token)) {
                return;
            } else if ((window.peek() == '[' || window.peek() == '{') && containers.size() < MOST_SUGGESTED) {
                containers.add(quote(here.child(name)));
            }
            skipValue();
        }
        String others = containers.isEmpty() ? "" : "; there is " + String.join(", ", containers);
        throw new RecordException(0, "there is nothing at " + quote(here.child(level.token)) + others);
    }

    private RecordException wrongKind(JsonPointer here, String what) throws IOException {
        if (window.peek() != '{') {
            // What is no value at all is a syntax error, not a wrong pointer.
            skipValue();
        }
        return new RecordException(0, "expected an array at " + quote(array) + ", but " + quote(here) + ' ' + what);
    }

    /** Reads from after the array's closing bracket to the end of the text. */
    void leave() throws IOException {
        for (Level level : levels) {
            while (window.nextChild(level.closer, false)) {
                if (level.closer == '}' && name().equals(level.token)) {
                    throw window.bad(
                            0,
                            window.position,
                            new JsonString(level.token) + " occurs twice on the way to the records");
                }
                skipValue();
            }
        }
        int c = window.peek();
        if (c != Window.END) {
            RecordException more = window.expected("the end of the document");
            throw c == '[' || c == '{'
                    ? more.withAdvice(
                            "this looks like JSON Lines: say so with --lines or lines(), or name the file .ndjson")
                    : more;
        }
    }

    private String name() throws IOException {
        if (window.peek() != '"') {
            throw window.expected("a member name in double quotes");
        }
        String name = window.take(window.valueEnd(), 0).root().text();
        window.expect(':', "':'");
        return name;
    }

    /** Checks a value at once if the window holds it, and child by child if not. */
    private void skipValue() throws IOException {
        Deque<Character> closers = new ArrayDeque<>();
        do {
            int c = window.peek();
            if (c == Window.END) {
                throw window.expected("a value");
            }
            boolean opens = (c == '{' || c == '[')
                    && scanner.scan(window.bytes, window.position, window.batchLimit()) == ValueScanner.UNFINISHED;
            if (!opens) {
                window.take(window.valueEnd(), 0);
            } else if (closers.size() < window.limits.maxDepth()) {
                closers.push(c == '{' ? '}' : ']');
                window.position++;
            } else {
                throw window.bad(0, window.position, RecordLimits.tooDeep(window.limits));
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
