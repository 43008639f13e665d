package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceProbe.Memory;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;

/** The limits on memory in bytes. The hard one is on heap and direct buffers together, each of which also has its own. */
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

    /** The part that is in use of whichever limit is nearest. */
    double load(long heapBytes, long directBytes) {
        return Math.max(
                (double) (heapBytes + directBytes) / hard,
                Math.max((double) heapBytes / heap, (double) directBytes / direct));
    }

    /** The most heap that leaves memory within this part of its limits. */
    long heapWithin(double part, long directBytes) {
        return (long) Math.min(part * hard - directBytes, part * heap);
    }
}
