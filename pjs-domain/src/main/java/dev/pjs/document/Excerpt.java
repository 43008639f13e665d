package dev.pjs.document;

import dev.pjs.internal.Internal;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A {@link Part} that has been cut out of a document. It does not hold on to the rest of that document. Immutable. */
public final class Excerpt {
    /** A step from a container to its member with that name or, if there is no name, to its element with that index. */
    @Internal
    public record Step(@Nullable String name, int index) {}

    private final Part part;
    private final Document document;
    private final OptionalInt total;
    private final List<Step> route;

    Excerpt(Part part, Document document, OptionalInt total, List<Step> route) {
        this.part = part;
        this.document = document;
        this.total = total;
        this.route = List.copyOf(route);
    }

    static Excerpt whole(Document document) {
        return new Excerpt(Part.WHOLE, document, OptionalInt.empty(), List.of());
    }

    /** A part that was cut elsewhere. A token of its pointer that could be an index is taken to be one. */
    @Internal
    public static Excerpt of(Part part, Document document, OptionalInt total) {
        List<Step> route = part.pointer().tokens().stream()
                .map(token -> new Step(JsonPointer.index(token) < 0 ? token : null, JsonPointer.index(token)))
                .toList();
        return new Excerpt(part, document, total, route);
    }

    /** Which part this is. */
    public Part part() {
        return part;
    }

    /** The part, as a document of its own. */
    public Document document() {
        return document;
    }

    /** If the part is a range of rows, how many elements or members there are in all. */
    public OptionalInt total() {
        return total;
    }

    /** The way to the part from the root of the whole document. Unlike a pointer, it tells names from indexes. */
    @Internal
    public List<Step> route() {
        return route;
    }

    /** The same part with other content. */
    @Internal
    public Excerpt with(Document content) {
        return new Excerpt(part, content, total, route);
    }
}
