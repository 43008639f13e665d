package dev.pjs.application.transport;

/**
 * The way to one reader: all that a transport has to implement.
 *
 * <p>A {@link Delivery} calls these methods one at a time, on the executor that it was given. An unchecked exception from
 * any of them counts as the reader having gone.
 */
public interface Link {

    /**
     * Whether the link wants more. No frame is pulled while it does not. When it does again, call {@link Delivery#demand}.
     * A link that blocks in {@link #write} can always say yes.
     */
    boolean isWritable();

    /**
     * Takes one whole frame with its framing, or a heartbeat. It may wait in a buffer until the next {@link #flush}. The
     * array is only lent: copy what is needed before returning.
     */
    void write(byte[] bytes, int length);

    /** Sends all that has been written, through any compressor, now. */
    void flush();

    /** Ends the response in good order, once all that has been written is out. Nothing is called afterwards. */
    void end();
}
