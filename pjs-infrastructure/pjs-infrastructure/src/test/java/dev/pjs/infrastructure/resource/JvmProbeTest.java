package dev.pjs.infrastructure.resource;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.resource.ResourceProbe;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The probe tells the truth under each collector, in a JVM of its own. */
class JvmProbeTest {

    /** Prints megabytes: live and direct while it holds much, then both once it has let go, and the limit on direct ones. */
    static final class Trial {
        static final List<Object> HELD = new ArrayList<>();
        static volatile Object garbage = "";

        private Trial() {}

        public static void main(String[] arguments) throws InterruptedException {
            ResourceProbe probe = new JvmProbe();
            for (int i = 0; i < 2000; i++) {
                HELD.add(new byte[16_000]);
            }
            HELD.add(ByteBuffer.allocateDirect(20_000_000));
            for (long before = probe.memory().collections(); probe.memory().collections() < before + 2; ) {
                garbage = new byte[16_000];
            }
            long seenByItself = probe.memory().live();
            probe.collect();
            for (int i = 0; i < 300; i++) {
                garbage = new byte[16_000];
            }
            ResourceProbe.Memory holding = probe.memory();
            HELD.clear();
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
        Process trial = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:" + option,
                        "-Xmx128m",
                        "-XX:MaxDirectMemorySize=50000000",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Trial.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            List<Integer> megabytes =
                    trial.inputReader(UTF_8).lines().map(Integer::valueOf).toList();

            assertThat(megabytes).hasSize(5);
            assertThat(megabytes.get(0))
                    .as("after a collection that came by itself")
                    .isGreaterThanOrEqualTo(32);
            assertThat(megabytes.get(1)).as("live").isBetween(32, 50);
            assertThat(megabytes.get(2)).as("direct").isEqualTo(20);
            assertThat(megabytes.get(3)).as("live at the end").isLessThan(16);
            assertThat(megabytes.get(4)).as("the limit on direct buffers").isEqualTo(50);
        } finally {
            trial.destroyForcibly();
        }
    }

    @Test
    void seesAPoolThatTheJdkDoesNotTheCpuAndTheDiskOfAFileThatIsNotThereYet(@TempDir Path folder) throws IOException {
        ResourceProbe probe = new JvmProbe(() -> 1L << 40);

        assertThat(probe.memory().direct()).isEqualTo(1L << 40);
        assertThat(probe.memory().processLimit()).isBetween(1L << 20, 1L << 50);
        assertThat(probe.cpuLoad()).isBetween(0.0, 1.0);
        assertThat(probe.freeDisk(folder.resolve("new/out.csv")))
                .isBetween(1L, folder.toFile().getTotalSpace());
    }
}
