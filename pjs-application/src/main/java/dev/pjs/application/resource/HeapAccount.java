package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceProbe.Memory;

/**
 * Estimates the heap in use between garbage collections: the live bytes after the last one, plus what jobs have
 * retained or freed since, plus what is reserved for running jobs but not yet allocated ("pending").
 */
final class HeapAccount {
    private final ResourceProbe probe;
    private final MemoryLimits limits;
    private final double maxLoad;
    private long collections;
    private long sinceCollection;
    private long pending;
    private long held;

    /** {@code maxLoad} is the fraction of the memory limits that jobs may fill. */
    HeapAccount(ResourceProbe probe, MemoryLimits limits, double maxLoad) {
        this.probe = probe;
        this.limits = limits;
        this.maxLoad = maxLoad;
    }

    /** The most that one job could ever be given. */
    long capacity() {
        return limits.heapWithin(maxLoad, 0);
    }

    /** Reserves this many bytes if they fit, and returns whether they did. */
    synchronized boolean tryReserve(long bytes) {
        Memory memory = read();
        long inUse = Math.min(Math.max(0, memory.live() + sinceCollection), memory.occupied());
        // Leave headroom while other jobs run: a large array needs contiguous space, collectors do not move other jobs'
        // large arrays, and request bodies keep arriving.
        long headroom = Math.min(bytes + bytes / 2, 2 * (pending + held));
        boolean fits = inUse + pending + bytes + headroom <= limits.heapWithin(maxLoad, memory.direct());
        pending += fits ? bytes : 0;
        return fits;
    }

    /**
     * Applies one job's changes to the pending, held and live byte counts, and wakes waiting jobs if memory was
     * released.
     */
    synchronized void change(long pendingDelta, long heldDelta, long liveDelta) {
        if (liveDelta != 0) {
            read();
        }
        pending += pendingDelta;
        held += heldDelta;
        sinceCollection += liveDelta;
        if (pendingDelta < 0 || heldDelta < 0) {
            notifyAll();
        }
    }

    /** The bytes that all jobs hold or have pending. */
    synchronized long reserved() {
        return pending + held;
    }

    @SuppressWarnings("WaitNotInLoop") // the caller's loop also collects, which must not happen under this lock
    synchronized void awaitRelease(long millis) throws InterruptedException {
        wait(millis);
    }

    private Memory read() {
        Memory memory = probe.memory();
        if (memory.collections() != collections) {
            collections = memory.collections();
            sinceCollection = 0;
        }
        return memory;
    }
}
