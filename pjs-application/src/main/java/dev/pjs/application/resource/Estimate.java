package dev.pjs.application.resource;

import dev.pjs.internal.Internal;

/** Estimates a job's peak heap use in bytes from the size of its input. The factors cover typical documents. */
@Internal
public final class Estimate {
    /**
     * The planner's objects for one place that a rule selects: its mark, two spans, their nodes and copy instructions.
     */
    private static final long BYTES_PER_SELECTION = 320;

    private Estimate() {}

    /** For reading and indexing a text: the text, its padded copy and the index. Planning it afterwards takes less. */
    public static long toIndex(long textBytes) {
        return textBytes * 5 / 2;
    }

    /** For indexing a document that is a member of a request body, and so must first be copied out of it. */
    public static long toUnwrap(long requestBytes) {
        return toIndex(requestBytes) + requestBytes;
    }

    /** For comparing two indexed documents: the hashes of their rows, and the edits or a plan of the second. */
    public static long toCompare(long baseBytes, long nextBytes) {
        return baseBytes + nextBytes;
    }

    /** What a document and its plan retain after they are built. */
    public static long toHold(long textBytes) {
        return textBytes * 5 / 4;
    }

    /** For planning an indexed document in which rules select {@code selections} runs of adjacent values. */
    static long toPlan(long documentBytes, long selections) {
        return documentBytes / 4 + selections * BYTES_PER_SELECTION;
    }
}
