package dev.pjs.document;

import dev.pjs.internal.Internal;

/** How large and how deep a document may be. Immutable. */
public final class Limits {
    /** 256 MiB, nested 512 deep. */
    public static final Limits DEFAULT = new Limits(256 << 20, 512);

    /** Escaping line separators can double a document, which must still fit in one array. */
    private static final int MAX_BYTES = 1000 << 20;

    /** Every frame names its path, so the size of a stream grows with the square of the depth. */
    static final int MAX_DEPTH = 10_000;

    private final int maxDocumentBytes;
    private final int maxDepth;

    private Limits(int maxDocumentBytes, int maxDepth) {
        this.maxDocumentBytes = maxDocumentBytes;
        this.maxDepth = maxDepth;
    }

    /** The most bytes of a document as it is given, white space included. */
    public int maxDocumentBytes() {
        return maxDocumentBytes;
    }

    /** The most objects and arrays that may enclose a value. */
    public int maxDepth() {
        return maxDepth;
    }

    /** These limits with another size, from 1 byte to 1000 MiB. */
    public Limits withMaxDocumentBytes(int bytes) {
        return new Limits(inRange("max_document_bytes", bytes, MAX_BYTES), maxDepth);
    }

    /** These limits with another depth, from 1 to 10,000. */
    public Limits withMaxDepth(int depth) {
        return new Limits(maxDocumentBytes, inRange("max_depth", depth, MAX_DEPTH));
    }

    /** Throws {@link LimitExceededException} if a document of this many bytes is too large. */
    @Internal
    public void checkSize(long bytes) {
        if (bytes > maxDocumentBytes) {
            throw new LimitExceededException("the document has too many bytes", "max_document_bytes", maxDocumentBytes);
        }
    }

    /** Throws {@link LimitExceededException} if a document nested this deeply is too deep. */
    @Internal
    public void checkDepth(int depth) {
        if (depth > maxDepth) {
            throw new LimitExceededException("the document is nested too deeply", "max_depth", maxDepth);
        }
    }

    private static int inRange(String name, int value, int most) {
        if (value < 1 || value > most) {
            throw new IllegalArgumentException(name + ": " + value + " (expected 1 to " + most + ")");
        }
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Limits that && maxDocumentBytes == that.maxDocumentBytes && maxDepth == that.maxDepth;
    }

    @Override
    public int hashCode() {
        return 31 * maxDocumentBytes + maxDepth;
    }

    @Override
    public String toString() {
        return "Limits[max_document_bytes=" + maxDocumentBytes + ", max_depth=" + maxDepth + "]";
    }
}
