package dev.pjs.infrastructure.schema;

/** A schema cannot be used. The message says where it is wrong, and why. */
public final class InvalidSchemaException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    InvalidSchemaException(String message) {
        super(message);
    }

    static InvalidSchemaException at(Object pointer, String why) {
        return new InvalidSchemaException("the schema is wrong at '" + pointer + "': " + why);
    }
}
