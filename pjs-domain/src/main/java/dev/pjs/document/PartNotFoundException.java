package dev.pjs.document;

import dev.pjs.internal.Internal;
import java.util.NoSuchElementException;

/** The document has no value at the place that a {@link Part} names. */
public final class PartNotFoundException extends NoSuchElementException {
    private static final long serialVersionUID = 1L;

    /** For the place that was asked for. */
    @Internal
    public PartNotFoundException(JsonPointer pointer) {
        super("at: there is no value at " + JsonStrings.quote(pointer.toString()));
    }
}
