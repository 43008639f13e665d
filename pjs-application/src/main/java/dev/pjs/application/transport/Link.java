package dev.pjs.application.transport;

/**
 * The connection to one reader. It is the only interface that a transport has to implement.
 *
 * A {@link Delivery} calls these methods one at a time, on the executor that it was given. An unchecked exception from
 * any of them is treated as a disconnect.
 */
public interface Link {

    /**
     * Whether the link wants more. No frame is pulled while it does not. When it does again, call {@link
     * Delivery#demand}. A link that blocks in {@link #write} can always say yes.
     */
    boolean isWritable();

    /**
     * Writes one whole frame with its framing, or a heartbeat. It may be buffered until the next {@link #flush}. The
     * caller reuses the array, so copy the bytes before returning.
     */
    void write(byte[] bytes, int length);

    /** Sends all that has been written, through any compressor, now. */
    void flush();

    /**
     * Called instead of {@link #flush} after a full batch of frames that are not urgent. A compressor may hold the end of
     * the batch back, to make a longer block. The default flushes.
     *
     * @return whether bytes may be held back; if so, {@link #flush} is called when the priority drops or no frame is ready
     */
    default boolean flushBatch() {
        flush();
        return false;
    }

    /** Ends the response normally, after all that has been written is sent. Nothing is called afterwards. */
    void end();

    /**
     * Gives the cause of a failure, for the transport's log: a stream has ended with an {@code error} frame that nobody
     * asked for, or the link is about to be aborted. The default does nothing.
     */
    default void failed(String cause) {}

    /**
     * Breaks the connection off, because the delivery or this link has failed and the response cannot be ended normally.
     * The default does nothing, which leaves the reader to time out.
     */
    default void abort() {}
}
