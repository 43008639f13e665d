package dev.pjs.infrastructure.schema;

import dev.pjs.document.JsonPointer;

/**
 * One way in which a document breaks its schema.
 *
 * @param pointer the value at fault; for a missing member, its object
 * @param keyword the keyword that refused it, such as {@code minimum}
 * @param message what was expected, in English
 */
public record Violation(JsonPointer pointer, String keyword, String message) {
    @Override
    public String toString() {
        return "'" + pointer + "': " + message;
    }
}
