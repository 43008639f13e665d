package dev.pjs.infrastructure.spring.json;

import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import java.io.IOException;

/** Writes one response's value with the mapper, view, filters and attributes that Spring chose for it. */
public interface BodyWriter {
    /** Throws {@link IllegalArgumentException} if Jackson cannot write the value. */
    Draft draft(Object value, LateContext context, Limits limits);

    /** What the application's mapper writes without PJS. */
    byte[] unchanged(Object value) throws IOException;
}
