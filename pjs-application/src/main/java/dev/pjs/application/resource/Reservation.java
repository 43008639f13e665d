package dev.pjs.application.resource;

import dev.pjs.internal.Internal;

/** Heap that is set aside for one job. Thread-safe, and no method blocks. */
@Internal
public final class Reservation implements AutoCloseable {
    private final HeapAccount account;
    private long pending;
    private long held;
    private boolean closed;

    /** The ledger has promised these bytes already. */
    Reservation(HeapAccount account, long pending) {
        this.account = account;
        this.pending = pending;
    }

    /** Says that the job's peak is over, and that it holds so many bytes until this is closed. */
    public synchronized void hold(long bytes) {
        if (!closed) {
            account.change(-pending, bytes - held, bytes - held);
            pending = 0;
            held = bytes;
        }
    }

    /** Closes this, leaving so many bytes in use by someone else, such as a cache. */
    public synchronized void leave(long bytes) {
        if (!closed) {
            closed = true;
            account.change(-pending, -held, bytes - held);
        }
    }

    /** Says that the job holds nothing any more. Does nothing the second time. */
    @Override
    public void close() {
        leave(0);
    }
}
