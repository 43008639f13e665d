package dev.pjs.document;

import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JSON Pointer (RFC 6901), such as {@code /items/0/name}: one place in a document. Immutable. */
public final class JsonPointer {
    /** The whole document: the empty pointer. */
    public static final JsonPointer ROOT = new JsonPointer("");

    private final String text;

    JsonPointer(String text) {
        this.text = text;
    }

    /**
     * Reads a pointer.
     *
     * @throws IllegalArgumentException if it is neither empty nor begins with a slash, or has a stray {@code ~}
     */
    public static JsonPointer of(String text) {
        if (!text.isEmpty() && text.charAt(0) != '/') {
            throw invalid(text, "'/'", 0);
        }
        for (int i = text.indexOf('~'); i >= 0; i = text.indexOf('~', i + 1)) {
            if (!text.startsWith("~0", i) && !text.startsWith("~1", i)) {
                throw invalid(text, "'~0' or '~1'", i);
            }
        }
        return new JsonPointer(text);
    }

    private static IllegalArgumentException invalid(String text, String expected, int index) {
        return new IllegalArgumentException(JsonStrings.quote(text) + " is not a JSON Pointer: expected " + expected
                + " at position " + (index + 1));
    }

    /** The array index that a token stands for, or -1 if it is not one. */
    @Internal
    public static int index(String token) {
        boolean canonical = !token.isEmpty() && token.length() <= 9 && (token.charAt(0) != '0' || token.length() == 1);
        return canonical && token.chars().allMatch(c -> c >= '0' && c <= '9') ? Integer.parseInt(token) : -1;
    }

    /** The member of this place with that name. */
    public JsonPointer child(String name) {
        return new JsonPointer(text + '/' + escape(name));
    }

    static String escape(String name) {
        return name.replace("~", "~0").replace("/", "~1");
    }

    /** The element of this place with that index. */
    public JsonPointer child(int index) {
        if (index < 0) {
            throw new IllegalArgumentException("index: " + index + " (expected 0 or more)");
        }
        return new JsonPointer(text + '/' + index);
    }

    /** The names and indexes from the root down, unescaped. */
    public List<String> tokens() {
        List<String> tokens = new ArrayList<>();
        for (int slash = 0; slash < text.length(); ) {
            int next = text.indexOf('/', slash + 1);
            int end = next < 0 ? text.length() : next;
            tokens.add(text.substring(slash + 1, end).replace("~1", "/").replace("~0", "~"));
            slash = end;
        }
        return List.copyOf(tokens);
    }

    /** Whether the other place is this one or lies inside it. */
    public boolean contains(JsonPointer other) {
        return other.text.startsWith(text)
                && (other.text.length() == text.length() || other.text.charAt(text.length()) == '/');
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JsonPointer that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
