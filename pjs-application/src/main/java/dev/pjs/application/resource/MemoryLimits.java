package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceProbe.Memory;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;

/**
 * The memory limits in bytes. {@code soft} and {@code hard} apply to the heap and direct buffers together; {@code heap}
 * and {@code direct} apply to each alone.
 */
record MemoryLimits(long soft, long hard, long heap, long direct) {

    static MemoryLimits of(Settings settings, Memory memory) {
        long hard = Math.min(
                settings.get(Setting.MEMORY_HARD_LIMIT).applyAsLong(memory.heapLimit()), memory.processLimit());
        return new MemoryLimits(
                settings.get(Setting.MEMORY_SOFT_LIMIT).applyAsLong(hard),
                hard,
                memory.heapLimit(),
                memory.directLimit());
    }

    /** The highest used fraction among the hard, heap and direct limits. */
    double load(long heapBytes, long directBytes) {
        return Math.max(
                (double) (heapBytes + directBytes) / hard,
                Math.max((double) heapBytes / heap, (double) directBytes / direct));
    }

    /** The largest heap use that keeps memory within this fraction of its limits. */
    long heapWithin(double part, long directBytes) {
        return (long) Math.min(part * hard - directBytes, part * heap);
    }
}
