package dev.pjs.infrastructure.record;

import java.io.IOException;

/** Carries a failure over from another thread. */
final class Failures {
    private Failures() {}

    /** Throws an unchecked failure as it is, and gives any other as an exception to throw. */
    static IOException rethrown(Throwable failure) {
        if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof IOException checked ? checked : new IOException(failure);
    }
}
