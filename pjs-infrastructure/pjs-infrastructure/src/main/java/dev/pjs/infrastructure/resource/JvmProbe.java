package dev.pjs.infrastructure.resource;

import com.sun.management.OperatingSystemMXBean;
import dev.pjs.application.resource.ResourceProbe;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Reads this process through the JVM's management beans, which know the limits of its container. */
public final class JvmProbe implements ResourceProbe {
    /** The rest of a container is for the JVM itself: code, classes, stacks and the collector's tables. */
    private static final double USABLE_MEMORY_FRACTION = 0.85;

    private record Disk(Path file, FileStore store) {}

    private final Runtime jvm = Runtime.getRuntime();
    private final HeapMonitor heap = new HeapMonitor();
    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final List<BufferPoolMXBean> buffers = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .filter(pool -> pool.getName().equals("direct"))
            .toList();
    private final LongSupplier pooledBytes;
    private final long heapLimit = jvm.maxMemory();
    private final long directLimit;
    private final long processLimit = (long) (USABLE_MEMORY_FRACTION * system.getTotalMemorySize());
    private final CpuLoadMeter cpu = new CpuLoadMeter(system.getProcessCpuTime(), System.nanoTime());
    private volatile @Nullable Disk lastDisk;

    /** For a process whose direct buffers all come from the JDK. */
    public JvmProbe() {
        this(() -> 0);
    }

    /**
     * For a process with a pool of direct buffers, such as Netty's.
     *
     * @param pooledBytes what the pool has taken. The JDK counts either all of that or none, so the larger figure is used.
     */
    public JvmProbe(LongSupplier pooledBytes) {
        this.pooledBytes = pooledBytes;
        String option = VmOptions.get("MaxDirectMemorySize");
        this.directLimit = option.matches("[1-9][0-9]{0,17}") ? Long.parseLong(option) : heapLimit;
    }

    @Override
    public Memory memory() {
        HeapMonitor.Reading reading = heap.read();
        long occupied = jvm.totalMemory() - jvm.freeMemory();
        long counted = buffers.isEmpty() ? 0 : buffers.get(0).getMemoryUsed();
        return new Memory(
                reading.collections(),
                Math.min(reading.live(), occupied),
                occupied,
                Math.max(counted, pooledBytes.getAsLong()),
                heapLimit,
                directLimit,
                processLimit > 0 ? processLimit : Long.MAX_VALUE);
    }

    @Override
    public void collect() {
        heap.collect();
    }

    /** The container's or the machine's load, or this process's own if that is higher, as it is when it is pinned. */
    @Override
    public synchronized double cpuLoad() {
        long now = System.nanoTime();
        return cpu.update(system.getProcessCpuTime(), now, jvm.availableProcessors(), system.getCpuLoad());
    }

    @Override
    public long freeDisk(Path file) throws IOException {
        Disk disk = lastDisk;
        if (disk == null || !disk.file.equals(file)) {
            // Cached, because the lookup reads the mount table. It uses the folder, since the file may be renamed.
            Path folder = file.toAbsolutePath();
            while (!Files.isDirectory(folder) && folder.getParent() != null) {
                folder = folder.getParent();
            }
            disk = new Disk(file, Files.getFileStore(folder));
            lastDisk = disk;
        }
        // Some network and user-space file systems report no size at all, which is not the same as being full.
        return disk.store.getTotalSpace() == 0 ? Long.MAX_VALUE : disk.store.getUsableSpace();
    }
}
