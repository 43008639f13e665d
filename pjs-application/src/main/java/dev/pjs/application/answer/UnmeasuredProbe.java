package dev.pjs.application.answer;

import dev.pjs.application.resource.ResourceProbe;
import java.nio.file.Path;

/**
 * For a program whose memory PJS does not watch. It reports an empty heap, so that a guard limits only how much the jobs
 * of PJS reserve at one time.
 */
final class UnmeasuredProbe implements ResourceProbe {
    @Override
    public Memory memory() {
        long heap = Runtime.getRuntime().maxMemory();
        return new Memory(0, 0, 0, 0, heap, heap, Long.MAX_VALUE);
    }

    @Override
    public void collect() {}

    @Override
    public double cpuLoad() {
        return 0;
    }

    @Override
    public long freeDisk(Path file) {
        return Long.MAX_VALUE;
    }
}
