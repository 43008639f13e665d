package dev.pjs.application.resource;

import dev.pjs.internal.Internal;

/** The heap that a job takes at its peak, from the size of its input. The figures cover any usual document. */
@Internal
public final class Estimate {
    /** A mark, the two spans that it cuts, their nodes, and the lists and instructions that they go into. */
    private static final long BYTES_PER_SELECTION = 320;

    private Estimate() {}

    /** To read a text and index it: the text, its padded copy and the index. Planning it afterwards takes less. */
    public static long toIndex(long textBytes) {
        return textBytes * 5 / 2;
    }

    /** The same for a document that arrives as a member of a request, out of which it is copied. */
    public static long toUnwrap(long requestBytes) {
        return toIndex(requestBytes) + requestBytes;
    }

    /** What a document and its plan go on holding once they are made. */
    public static long toHold(long textBytes) {
        return textBytes * 5 / 4;
    }

    /** To plan a document that is indexed already, of which rules select so many runs of values. */
    static long toPlan(long documentBytes, long selections) {
        return documentBytes / 4 + selections * BYTES_PER_SELECTION;
    }
}
