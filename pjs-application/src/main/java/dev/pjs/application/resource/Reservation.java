package dev.pjs.application.resource;

import dev.pjs.internal.Internal;

/** Heap that is set aside for one job. Thread-safe, and no method blocks. */
@Internal
public final class Reservation implements AutoCloseable {
    private final Ledger ledger;
    private long promised;
    private long held;
    private boolean closed;

    /** The ledger has promised these bytes already. */
    Reservation(Ledger ledger, long promised) {
        this.ledger = ledger;
        this.promised = promised;
    }

    /** Says that the job's peak is over, and that it holds so many bytes until this is closed. */
    public synchronized void hold(long bytes) {
        if (!closed) {
            ledger.change(-promised, bytes - held, bytes - held);
            promised = 0;
            held = bytes;
        }
    }

    /** Closes this, leaving so many bytes in use by someone else, such as a cache. */
    public synchronized void leave(long bytes) {
        if (!closed) {
            closed = true;
            ledger.change(-promised, -held, bytes - held);
        }
    }

    /** Says that the job holds nothing any more. Does nothing the second time. */
    @Override
    public void close() {
        leave(0);
    }
}
