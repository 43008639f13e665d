package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceProbe.Memory;

/** The heap that is spoken for: what the last collection left, what jobs have kept or freed since, and what they may yet take. */
final class HeapAccount {
    private final ResourceProbe probe;
    private final MemoryLimits limits;
    private final double maxLoad;
    private long collections;
    private long sinceCollection;
    private long pending;
    private long held;

    /** Jobs may fill memory up to this part of its limits. */
    HeapAccount(ResourceProbe probe, MemoryLimits limits, double maxLoad) {
        this.probe = probe;
        this.limits = limits;
        this.maxLoad = maxLoad;
    }

    /** The most that one job could ever be given. */
    long capacity() {
        return limits.heapWithin(maxLoad, 0);
    }

    /** Promises so many bytes, if they fit. */
    synchronized boolean tryReserve(long bytes) {
        Memory memory = read();
        long inUse = Math.min(Math.max(0, memory.live() + sinceCollection), memory.occupied());
        // A large array needs its room in one piece, and collectors do not move those of other jobs out of its way.
        // And a busy server goes on taking in bodies while the job runs.
        long headroom = Math.min(bytes + bytes / 2, 2 * (pending + held));
        boolean fits = inUse + pending + bytes + headroom <= limits.heapWithin(maxLoad, memory.direct());
        pending += fits ? bytes : 0;
        return fits;
    }

    /** Notes by how much one job's promise has changed, what it holds, and what is live because of it. */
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

    /** What jobs hold or have been promised. */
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
