package dev.pjs.bench.memory;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/** Weighs objects by asking the JVM, so that no figure rests on the engine's own estimate. */
public final class Heap {
    /** Rank, instances, bytes and name. */
    private static final Pattern CLASS_LINE = Pattern.compile("(?m)^ *\\d+: +\\d+ +(\\d+) +(\\S+)");

    private Heap() {}

    /** The bytes that stay alive for each of several things made alike. More copies drown more of the JVM's own noise. */
    public static long heldByEach(int copies, Callable<?> maker) throws Exception {
        Object[] kept = new Object[copies];
        maker.call(); // classes and caches that all copies share
        long before = live();
        for (int i = 0; i < copies; i++) {
            kept[i] = maker.call();
        }
        try {
            return (live() - before) / copies;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }

    /** The bytes that this thread allocates for a piece of work, however short their life. */
    static long allocatedBy(Callable<?> work) throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.call();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    /**
     * A class histogram collects the garbage and lists what is left. Newer JDKs also list the fillers with which the
     * collector pads its regions; those belong to no object, and depend on the size of the heap.
     */
    private static long live() throws JMException {
        String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {new String[0]},
                        new String[] {String[].class.getName()});
        return CLASS_LINE
                .matcher(histogram)
                .results()
                .filter(line -> !line.group(2).contains("jdk.internal.vm.Filler"))
                .mapToLong(line -> Long.parseLong(line.group(1)))
                .sum();
    }
}
