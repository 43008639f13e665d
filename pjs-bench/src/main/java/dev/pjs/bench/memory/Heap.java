package dev.pjs.bench.memory;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/** Measures retained and allocated bytes through the JVM, so that no figure depends on the engine's own estimate. */
public final class Heap {
    /** A line of the class histogram: rank, instances, bytes and class name. */
    private static final Pattern CLASS_LINE = Pattern.compile("(?m)^ *\\d+: +\\d+ +(\\d+) +(\\S+)");

    private static final int MAX_ATTEMPTS = 10;

    /** How much the rest of the heap may change during a measurement, in addition to 1% of what is measured. */
    private static final long MAX_DRIFT_BYTES = 32 << 10;

    private Heap() {}

    /**
     * The bytes retained per object, averaged over several copies. More copies make the JVM's own noise count less.
     *
     * <p>Only the whole heap can be measured, and the rest of it changes too: soft references expire, and objects with a
     * finalizer outlive the first collection. So a measurement counts only if dropping the copies brings the heap back
     * to the size that it had before them, and is repeated otherwise.
     *
     * @throws IllegalStateException if the rest of the heap keeps changing
     */
    public static long retainedBytesPerCopy(int copies, Callable<?> maker) throws Exception {
        Object[] kept = new Object[copies];
        maker.call(); // classes and caches that all copies share
        long before = live();
        long drift = 0;
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            for (int i = 0; i < copies; i++) {
                kept[i] = maker.call();
            }
            long withCopies;
            long after;
            try {
                withCopies = live();
                Arrays.fill(kept, null);
                after = live();
            } finally {
                Reference.reachabilityFence(kept);
            }
            long held = withCopies - after;
            drift = after - before;
            if (Math.abs(drift) <= MAX_DRIFT_BYTES + held / 100) {
                return held / copies;
            }
            before = after;
        }
        throw new IllegalStateException("the rest of the heap changed during each of " + MAX_ATTEMPTS
                + " measurements, during the last by " + drift + " bytes");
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
