package dev.pjs.document;

import org.jspecify.annotations.Nullable;

/** How the {@link Indexer} crosses strings. With any scanner it accepts the same texts, and refuses the others in the same words. */
interface Scanner {
    String name();

    /** How many bits it tests at a time. */
    int width();

    /**
     * The stops of a padded text, or null if the indexer is to read the strings itself. It must do so unless the text is
     * well-formed UTF-8 without line separators.
     */
    @Nullable
    StringStops findStops(byte[] text, int length);

    /** Reads UTF-8 from an offset to the end. Neither changes nor keeps the array. */
    default Document index(byte[] source, int start, int maxDepth) {
        return new Indexer(source, start, maxDepth, this).run();
    }
}
