package dev.pjs.frame.wire;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a frame that has been received, each checked for its type as it is read (F1). */
public final class FrameFields {
    private final Node frame;
    private final int depth;

    public FrameFields(Document json) {
        frame = json.root();
        depth = json.depth();
        if (!frame.isObject()) {
            throw new ProtocolViolation("F1", "expected a frame, which is a JSON object");
        }
    }

    /** At most how deeply {@code data} is nested. */
    public int dataDepth() {
        return depth - 1;
    }

    /** Whether this frame brought the value. */
    public boolean contains(Node value) {
        Node root = value;
        while (root.depth() > 0) {
            root = root.parent();
        }
        return root.equals(frame);
    }

    @Nullable
    public Node find(String name) {
        return frame.member(name);
    }

    public Node get(String name) {
        Node value = find(name);
        if (value == null) {
            throw new ProtocolViolation("F1", "expected a frame with the field \"" + name + '"');
        }
        return value;
    }

    public String text(String name) {
        return textOf(get(name), name);
    }

    public int count(String name) {
        return countOf(get(name), name);
    }

    public JsonPointer pointer(String name) {
        return pointerOf(text(name), name);
    }

    /** The pointers in a list that may be absent. */
    public List<JsonPointer> pointers(String name) {
        Node list = find(name);
        if (list == null) {
            return List.of();
        } else if (!list.isArray()) {
            throw wrong(name, "a list of JSON Pointers");
        }
        List<JsonPointer> pointers = new ArrayList<>();
        list.children().forEach(element -> pointers.add(pointerOf(textOf(element, name), name)));
        return pointers;
    }

    public boolean flag(String name) {
        Node value = find(name);
        if (value != null && value.kind() != Node.Kind.BOOLEAN) {
            throw wrong(name, "true or false");
        }
        return value != null && value.toString().equals("true");
    }

    public static int countOf(Node value, String name) {
        int count = value.kind() == Node.Kind.NUMBER ? JsonPointer.index(value.toString()) : -1;
        if (count < 0) {
            throw wrong(name, "a whole number from 0 up");
        }
        return count;
    }

    public static JsonPointer pointerOf(String text, String name) {
        try {
            return JsonPointer.of(text);
        } catch (IllegalArgumentException bad) {
            throw new ProtocolViolation("F1", "in \"" + name + "\", " + bad.getMessage());
        }
    }

    private static String textOf(Node value, String name) {
        if (value.kind() != Node.Kind.STRING) {
            throw wrong(name, "a string");
        }
        return value.text();
    }

    public static ProtocolViolation wrong(String name, String expected) {
        return new ProtocolViolation("F1", "expected " + expected + " in \"" + name + '"');
    }
}
