package dev.pjs.frame.diff;

import dev.pjs.frame.diff.DiffAbandoned.Reason;

/** Bounds the time, the memory and the output of one comparison. It counts and reads no clock, so all nodes stop alike. */
final class Budget {
    /** How deeply edits are nested at most. This bounds every recursion in the package. */
    static final int MAX_DEPTH = 100;

    /** The most children of one container that are compared, and the most changes that are held as objects. */
    static final int MAX_ENTRIES = 1 << 21;

    private static final int PASSES = 32;
    private static final long FREE_WORK = 4 << 20;
    private static final long FREE_OUTPUT = 4 << 10;

    private long work;
    private long output;
    private final long maxEditBytes;
    private int entries = MAX_ENTRIES;

    Budget(int baseBytes, int nextBytes) {
        work = FREE_WORK + PASSES * ((long) baseBytes + nextBytes);
        output = FREE_OUTPUT + 2L * nextBytes;
        maxEditBytes = FREE_OUTPUT / 4 + nextBytes + nextBytes / 4;
    }

    /** Counts work, in bytes that are hashed or read one by one. */
    void spend(long bytes) {
        work -= bytes;
        require(work >= 0, Reason.TOO_COSTLY);
    }

    /** Counts changes that stay in memory until the frames are written. */
    void hold(int count) {
        entries -= count;
        require(entries >= 0, Reason.TOO_COSTLY);
    }

    /** Stops before any frame is written if an edit is clearly larger than the document. */
    void expect(long editBytes) {
        require(editBytes <= maxEditBytes, Reason.TOO_LARGE);
    }

    /** Counts the bytes of frames. */
    void write(long bytes) {
        output -= bytes;
        require(output >= 0, Reason.TOO_LARGE);
    }

    static void require(boolean holds, Reason otherwise) {
        if (!holds) {
            throw new DiffAbandoned(otherwise);
        }
    }
}
