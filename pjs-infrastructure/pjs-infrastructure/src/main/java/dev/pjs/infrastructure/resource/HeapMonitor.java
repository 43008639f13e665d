package dev.pjs.infrastructure.resource;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.Objects;
import javax.management.JMException;
import javax.management.ObjectName;

/** Measures the heap in use after the most recent garbage collection, under any collector. */
final class HeapMonitor {
    /** Before the first collection, {@code live} is {@link Long#MAX_VALUE}: anything may be live. */
    record Reading(long collections, long live) {}

    /** ZGC and Shenandoah report their pauses apart from their cycles, and without sizes. */
    private final List<GarbageCollectorMXBean> collectors =
            ManagementFactory.getPlatformMXBeans(GarbageCollectorMXBean.class).stream()
                    .filter(collector -> !collector.getName().endsWith("Pauses"))
                    .toList();

    private final List<String> pools = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getName)
            .toList();

    private volatile Reading last = new Reading(0, Long.MAX_VALUE);

    Reading read() {
        long collections = collections();
        Reading reading = last;
        if (reading.collections != collections) {
            reading = new Reading(collections, usedAfterLastCollection());
            last = reading;
        }
        return reading;
    }

    void collect() {
        if (!Boolean.parseBoolean(VmOptions.get("DisableExplicitGC"))) {
            System.gc();
            return;
        }
        // The flag disables System.gc(). But a server that rejects all work allocates too little to cause a collection,
        // and would never see its memory recover.
        try {
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcRun", null, null);
        } catch (JMException missing) {
            throw new IllegalStateException("the heap cannot be collected with -XX:+DisableExplicitGC", missing);
        }
    }

    private long collections() {
        long count = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            count += collector.getCollectionCount();
        }
        return count;
    }

    /**
     * Uses GcInfo, because a pool's collection usage is stale for the old generation until that is collected itself.
     */
    private long usedAfterLastCollection() {
        long endedAt = -1;
        long left = Long.MAX_VALUE;
        for (GarbageCollectorMXBean collector : collectors) {
            GcInfo info = collector.getLastGcInfo();
            if (info != null && info.getEndTime() >= endedAt) {
                // Times are in milliseconds, and a young collection may share one with the full one that follows it.
                left = Math.min(usedAfter(info), info.getEndTime() == endedAt ? left : Long.MAX_VALUE);
                endedAt = info.getEndTime();
            }
        }
        return left;
    }

    private long usedAfter(GcInfo collection) {
        return pools.stream()
                .map(collection.getMemoryUsageAfterGc()::get)
                .filter(Objects::nonNull)
                .mapToLong(usage -> usage.getUsed())
                .sum();
    }
}
