package dev.pjs.document;

import org.jspecify.annotations.Nullable;

/** Leaves strings to the indexer, which crosses them eight bytes at a time with plain arithmetic. Runs everywhere. */
final class SwarScanner implements Scanner {
    @Override
    public String name() {
        return "swar";
    }

    @Override
    public int width() {
        return Long.SIZE;
    }

    @Override
    public @Nullable StringStops findStops(byte[] text, int length) {
        return null;
    }
}
