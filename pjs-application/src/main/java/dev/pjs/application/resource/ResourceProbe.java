package dev.pjs.application.resource;

import java.io.IOException;
import java.nio.file.Path;

/** The port that measures the process's use of memory, CPU and disk, and its container's limits. Thread-safe. */
public interface ResourceProbe {

    /**
     * The state of memory, in bytes.
     *
     * @param collections a number that changes whenever {@code live} has been measured anew
     * @param live the heap that the last collection left, which may include garbage that it did not look at
     * @param occupied the heap in use now, garbage and all
     * @param direct direct buffers
     * @param heapLimit the most heap that there can be
     * @param directLimit the most that direct buffers can take
     * @param processLimit the most that both together can take of the container or machine
     */
    record Memory(
            long collections,
            long live,
            long occupied,
            long direct,
            long heapLimit,
            long directLimit,
            long processLimit) {}

    /** Memory now. Quick enough for an event loop. */
    Memory memory();

    /** Collects the whole heap and waits for that, so that {@link Memory#live} is exact. */
    void collect();

    /** The load since the last call, from 0 to 1, on the processors that the process may use. */
    double cpuLoad();

    /** The bytes that this process can still write where this file is, or would be. */
    long freeDisk(Path file) throws IOException;
}
