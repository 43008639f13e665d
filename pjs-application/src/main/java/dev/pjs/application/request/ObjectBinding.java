package dev.pjs.application.request;

import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import org.jspecify.annotations.Nullable;

/** The port between a program's objects and JSON. {@code PjsMapper} is the adapter for Jackson. Thread-safe. */
public interface ObjectBinding {

    /** Serializes the values of an object that are available now, and records its priorities and late values. */
    Draft draft(@Nullable Object value, Limits limits);

    /**
     * Reads the body of a request.
     *
     * @throws Problem 400 if it does not fit the type
     */
    <T> T read(Document body, Class<T> type);
}
