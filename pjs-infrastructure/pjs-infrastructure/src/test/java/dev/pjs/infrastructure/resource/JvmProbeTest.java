package dev.pjs.infrastructure.resource;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.OperatingSystemMXBean;
import dev.pjs.application.resource.ResourceProbe;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The probe tells the truth under each collector, in a JVM of its own. */
class JvmProbeTest {
    private static final long SECOND = 1_000_000_000;

    /** Prints megabytes: live and direct while it holds much, then both once it has let go, and the limit on direct ones. */
    static final class ProbeMain {
        static final List<Object> RETAINED = new ArrayList<>();
        static volatile Object garbage = "";

        private ProbeMain() {}

        public static void main(String[] arguments) throws InterruptedException {
            ResourceProbe probe = new JvmProbe();
            for (int i = 0; i < 2000; i++) {
                RETAINED.add(new byte[16_000]);
            }
            RETAINED.add(ByteBuffer.allocateDirect(20_000_000));
            for (long before = probe.memory().collections(); probe.memory().collections() < before + 2; ) {
                garbage = new byte[16_000];
            }
            long seenByItself = probe.memory().live();
            probe.collect();
            for (int i = 0; i < 300; i++) {
                garbage = new byte[16_000];
            }
            ResourceProbe.Memory holding = probe.memory();
            RETAINED.clear();
            probe.collect();
            while (probe.memory().direct() > 10_000_000) {
                Thread.sleep(1); // another thread frees it
            }
            for (long bytes : new long[] {
                seenByItself, holding.live(), holding.direct(), probe.memory().live(), holding.directLimit()
            }) {
                System.out.println(bytes / 1_000_000);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"+UseG1GC", "+UseParallelGC", "+UseSerialGC", "+UseZGC", "+DisableExplicitGC"})
    void seesWhatIsLiveAndThatItHasGone(String option) throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:" + option,
                        "-Xmx128m",
                        "-XX:MaxDirectMemorySize=50000000",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ProbeMain.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            List<Integer> megabytes =
                    child.inputReader(UTF_8).lines().map(Integer::valueOf).toList();

            assertThat(megabytes).hasSize(5);
            assertThat(megabytes.get(0))
                    .as("after a collection that came by itself")
                    .isGreaterThanOrEqualTo(32);
            assertThat(megabytes.get(1)).as("live").isBetween(32, 50);
            assertThat(megabytes.get(2)).as("direct").isEqualTo(20);
            assertThat(megabytes.get(3)).as("live at the end").isLessThan(16);
            assertThat(megabytes.get(4)).as("the limit on direct buffers").isEqualTo(50);
        } finally {
            child.destroyForcibly();
        }
    }

    @Test
    void seesAPoolThatTheJdkDoesNotAndTheDiskOfAFileThatIsNotThereYet(@TempDir Path folder) throws IOException {
        ResourceProbe probe = new JvmProbe(() -> 1L << 40);

        assertThat(probe.memory().direct()).isEqualTo(1L << 40);
        assertThat(probe.memory().processLimit()).isBetween(1L << 20, 1L << 50);
        assertThat(probe.freeDisk(folder.resolve("new/out.csv")))
                .isBetween(1L, folder.toFile().getTotalSpace());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # CPU ms of the process in one second on four processors, the system's load, the result
            1000,  0.1, 0.25
            1000,  0.9, 0.9
            2000, -1,   0.5
            2000,  NaN, 0.5
            0,     0,   0
            5000,  0.5, 1
            """)
    void cpuLoadIsTheHigherOfTheProcessAndTheSystem(long cpuMillis, double systemLoad, double expected) {
        CpuLoadMeter meter = new CpuLoadMeter(7 * SECOND, 100 * SECOND);

        assertThat(meter.update(7 * SECOND + cpuMillis * 1_000_000, 101 * SECOND, 4, systemLoad))
                .isEqualTo(expected);
    }

    @Test
    void cpuLoadCoversOnlyTheTimeSinceTheLastReading() {
        CpuLoadMeter meter = new CpuLoadMeter(0, 0);

        assertThat(meter.update(SECOND, SECOND, 1, 0)).isEqualTo(1);
        assertThat(meter.update(2 * SECOND, 5 * SECOND, 1, 0)).isEqualTo(0.25);
    }

    /** The bound comes from measured CPU and wall time, so it holds however busy the machine is. */
    @Test
    void cpuLoadIsAtLeastWhatThisProcessUsed() {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        ResourceProbe probe = new JvmProbe();
        long startedAt = System.nanoTime();
        probe.cpuLoad();
        long workNanos = SECOND / 10;
        for (long before = system.getProcessCpuTime(); system.getProcessCpuTime() - before < workNanos; ) {
            Thread.onSpinWait();
        }

        double load = probe.cpuLoad();

        double capacityNanos =
                (double) (System.nanoTime() - startedAt) * Runtime.getRuntime().availableProcessors();
        assertThat(load).isBetween(Math.min(1, workNanos / capacityNanos), 1.0);
    }
}
