package dev.pjs.infrastructure.record.io;

import java.io.IOException;

/** Rethrows an exception that was caught on another thread. */
public final class Throwables {
    private Throwables() {}

    /**
     * Throws an unchecked exception or error as it is. Returns any other as an {@code IOException} for the caller to
     * throw.
     */
    public static IOException propagate(Throwable failure) {
        if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof IOException checked ? checked : new IOException(failure);
    }
}
