package dev.pjs.document;

/** A way to check, minify and index a text. All accept the same texts, and refuse the others in the same words. */
interface Scanner {
    String name();

    /** Reads UTF-8 from an offset to the end. Neither changes nor keeps the array. */
    Document index(byte[] source, int start, int maxDepth);
}
