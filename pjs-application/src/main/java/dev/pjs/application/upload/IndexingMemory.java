package dev.pjs.application.upload;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.internal.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Reserves heap for indexing and planning one upload, and then for its document while that is streamed. A worker thread
 * calls {@link #begin} and {@link #end}. Any thread may call {@link #close}, which takes effect once the worker is
 * done.
 */
@Internal
public final class IndexingMemory implements AutoCloseable {
    private static final String DESCRIPTION = "the upload";

    private final Settings settings;
    private final ResourceGuard guard;
    private @Nullable Reservation reservation;
    private long bytes;
    private boolean running;
    private boolean closed;

    public IndexingMemory(Settings settings, ResourceGuard guard) {
        this.settings = settings;
        this.guard = guard;
    }

    /** Throws a {@link Problem} if an upload of this size must be rejected before it is read. Never blocks. */
    public void admit(long size) {
        guard.checkFits(Estimate.toUnwrap(size), DESCRIPTION);
        if (size > settings.get(Setting.LARGE_UPLOAD)) {
            guard.admit(ResourceGuard.Work.LARGE);
        }
    }

    /** Waits for the memory that an upload of this size is estimated to need, or throws a {@link Problem}. */
    public void begin(long size, long estimate) {
        synchronized (this) {
            if (closed) {
                throw Problem.unavailable("the upload was abandoned");
            }
        }
        Reservation reserved = guard.reserve(estimate, DESCRIPTION);
        synchronized (this) {
            reservation = reserved;
            bytes = size;
            running = true;
        }
    }

    /** Shrinks the reservation to what the document retains, and keeps that until {@link #close}. */
    public synchronized void streaming() {
        if (running && reservation != null) {
            running = false;
            reservation.hold(Estimate.toHold(bytes));
            if (closed) {
                reservation.close();
            }
        }
    }

    /**
     * Releases the reservation unless {@link #streaming} was called. The document still counts as live, as a store may
     * keep it.
     */
    public synchronized void end() {
        if (running && reservation != null) {
            running = false;
            reservation.closeRetaining(Estimate.toHold(bytes));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (!running && reservation != null) {
            reservation.close();
        }
    }
}
