package dev.pjs.application.resource;

import java.util.Locale;

/** Formats byte counts for messages. */
final class Sizes {
    private Sizes() {}

    static String of(long bytes) {
        return String.format(Locale.ROOT, bytes < 10_000_000 ? "%.1f MB" : "%.0f MB", bytes / 1e6);
    }
}
