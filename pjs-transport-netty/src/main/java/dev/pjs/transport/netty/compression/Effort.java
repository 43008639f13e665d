package dev.pjs.transport.netty.compression;

/** How hard a compressor works. */
enum Effort {
    /** For a server under load. */
    FASTEST,
    /** While a client waits. */
    NORMAL,
    /** In the background, for a body that will be sent many times. */
    BEST;

    /** The base-2 logarithm of the smallest window that holds a body, within these bounds. */
    static int windowLog(long bodyBytes, int min, int max) {
        return Math.max(min, Math.min(max, Long.SIZE - Long.numberOfLeadingZeros(bodyBytes)));
    }
}
