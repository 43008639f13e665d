package dev.pjs.application.resource;

import dev.pjs.internal.Internal;

/** Heap that is reserved for one job. Thread-safe, and no method blocks. */
@Internal
public final class Reservation implements AutoCloseable {
    private final HeapAccount account;
    private long pending;
    private long held;
    private boolean closed;

    /** The caller has already reserved {@code pending} bytes in the account. */
    Reservation(HeapAccount account, long pending) {
        this.account = account;
        this.pending = pending;
    }

    /** Shrinks the reservation after the job's peak to the bytes that it retains until this is closed. */
    public synchronized void hold(long bytes) {
        if (!closed) {
            account.change(-pending, bytes - held, bytes - held);
            pending = 0;
            held = bytes;
        }
    }

    /**
     * Closes the reservation, but keeps counting this many bytes as live because another owner, such as a cache,
     * retains them.
     */
    public synchronized void closeRetaining(long bytes) {
        if (!closed) {
            closed = true;
            account.change(-pending, -held, bytes - held);
        }
    }

    /** Releases the whole reservation. Further calls do nothing. */
    @Override
    public void close() {
        closeRetaining(0);
    }
}
