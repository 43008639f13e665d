package dev.pjs.document;

import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which part of a document is wanted: the value at a place, or some rows of it. Immutable.
 *
 * <pre>{@code
 * Part page = Part.at("/orders").rows(40, 60);
 *
 * Plan plan = Pjs.builder().part(page).build().plan(document);   // as frames, or
 * Document rows = page.cut(document).document();                 // as JSON
 * }</pre>
 *
 * <p>Of duplicate names, the first position and the last value count (D4).
 */
public final class Part {
    /** All of a document. */
    public static final Part WHOLE = new Part(JsonPointer.ROOT, false, 0, Integer.MAX_VALUE);

    private static final Pattern RANGE = Pattern.compile("([0-9]{1,18}):([0-9]{1,18})");

    private final JsonPointer pointer;
    private final boolean hasRows;
    private final int from;
    private final int to;

    private Part(JsonPointer pointer, boolean hasRows, int from, int to) {
        this.pointer = pointer;
        this.hasRows = hasRows;
        this.from = from;
        this.to = to;
    }

    /**
     * The value at a JSON Pointer.
     *
     * @throws IllegalArgumentException if the text is not a pointer
     */
    public static Part at(String pointer) {
        try {
            return new Part(JsonPointer.of(pointer), false, WHOLE.from, WHOLE.to);
        } catch (IllegalArgumentException bad) {
            throw new IllegalArgumentException("at: " + bad.getMessage(), bad);
        }
    }

    /**
     * Of the array or object at this place, only the elements or members from {@code from} up to, and without, {@code
     * to}. They count from 0. A range past the end is cut short.
     */
    public Part rows(int from, int to) {
        if (from < 0 || to < from) {
            throw invalidRows(from + ":" + to);
        }
        return new Part(pointer, true, from, to);
    }

    /** As {@link #rows(int, int)}, from {@code FROM:TO}. */
    public Part rows(String range) {
        Matcher bounds = RANGE.matcher(range);
        if (!bounds.matches() || Long.parseLong(bounds.group(2)) < Long.parseLong(bounds.group(1))) {
            throw invalidRows(range);
        }
        return rows(bound(bounds.group(1)), bound(bounds.group(2)));
    }

    /** The place. */
    public JsonPointer pointer() {
        return pointer;
    }

    /** Whether a range of rows was given. */
    public boolean hasRows() {
        return hasRows;
    }

    /** The first row: 0 if no range was given. */
    public int from() {
        return from;
    }

    /** The row after the last: {@link Integer#MAX_VALUE} if no range was given. */
    public int to() {
        return to;
    }

    /** Whether this is all of a document. */
    public boolean isWhole() {
        return !hasRows && pointer.equals(JsonPointer.ROOT);
    }

    /**
     * Copies this part out of a document. The cost follows the size of the part, except that the names of a large object
     * are indexed when a part first lies in it.
     *
     * @throws PartNotFoundException if the document has no value at the place
     * @throws IllegalArgumentException if rows are wanted of a value that is neither an array nor an object
     */
    public Excerpt cut(Document document) {
        return isWhole() ? Excerpt.whole(document) : cutAt(find(document));
    }

    /** The value at the place. Throws {@link PartNotFoundException} if there is none. */
    @Internal
    public Node find(Document document) {
        Node value = document.root();
        for (String token : pointer.tokens()) {
            value = value.child(token);
            if (value == null) {
                throw new PartNotFoundException(pointer);
            }
        }
        return value;
    }

    /** As {@link #cut}, given the value at the place. */
    @Internal
    public Excerpt cutAt(Node value) {
        List<Excerpt.Step> route = new ArrayList<>();
        for (Node step = value; step.depth() > 0; step = step.parent()) {
            route.add(0, new Excerpt.Step(step.isMember() ? step.name() : null, step.index()));
        }
        if (!hasRows) {
            return new Excerpt(this, index(value.toByteArray()), OptionalInt.empty(), route);
        } else if (!value.isContainer()) {
            throw hasNoRows();
        }
        Rows rows = new Rows(value);
        return new Excerpt(this, index(rows.copy(from, to)), OptionalInt.of(rows.count()), route);
    }

    /** The error for rows of a value that is not a container. */
    @Internal
    public IllegalArgumentException hasNoRows() {
        return new IllegalArgumentException(
                "rows: the value at " + JsonStrings.quote(pointer.toString()) + " is neither an array nor an object");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Part that
                && pointer.equals(that.pointer)
                && hasRows == that.hasRows
                && from == that.from
                && to == that.to;
    }

    @Override
    public int hashCode() {
        return Objects.hash(pointer, hasRows, from, to);
    }

    @Override
    public String toString() {
        return "at=" + JsonStrings.quote(pointer.toString()) + (hasRows ? " rows=" + from + ":" + to : "");
    }

    /** The document that the part is from has been held to its limits already. */
    private static Document index(byte[] json) {
        return Scanners.current().index(json, 0, Limits.MAX_DEPTH);
    }

    private static int bound(String digits) {
        return (int) Math.min(Long.parseLong(digits), Integer.MAX_VALUE);
    }

    private static IllegalArgumentException invalidRows(String range) {
        return new IllegalArgumentException(
                "rows: " + JsonStrings.quote(range) + " (expected FROM:TO, such as 0:20, with 0 <= FROM <= TO)");
    }
}
