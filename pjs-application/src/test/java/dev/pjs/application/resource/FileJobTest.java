package dev.pjs.application.resource;

import static dev.pjs.application.resource.ScriptedProbe.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A long write is checked before it begins and while it goes on. */
class FileJobTest {
    private static final Path FILE = Path.of("out.csv");

    private final ScriptedProbe probe = new ScriptedProbe();
    private final ResourceGuard guard = probe.guard();

    private final OutputStream disk = new OutputStream() {
        @Override
        public void write(int value) {
            probe.disk--;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            probe.disk -= length;
        }
    };

    @Test
    void theLevelFollowsTheDiskOfThisJobAloneWithHysteresis() throws IOException {
        FileJob job = guard.startFileJob(FILE, 0);
        List<String> levels = new ArrayList<>();
        for (long free : new long[] {1000, 999, 1020, 500, 499, 510, 530, 1060}) {
            probe.disk = free * MB;
            job.check(0);
            levels.add(job.level().toString());
            assertThat(guard.level()).isEqualTo(Degradation.NORMAL);
        }

        assertThat(String.join(" ", levels)).isEqualTo("normal reduced reduced reduced minimal minimal reduced normal");
        assertThat(probe.events).hasSize(4);
        assertThat(probe.events.get(0).toJson().toString())
                .contains("\"resource\":\"disk\",\"from\":\"normal\",\"to\":\"reduced\"", "has 999 MB free");
    }

    @Test
    void aWriteThatCannotFitDoesNotBegin() throws IOException {
        probe.disk = 616 * MB;
        guard.startFileJob(FILE, 500 * MB);
        assertThatIOException()
                .isThrownBy(() -> guard.startFileJob(FILE, 500 * MB + 1))
                .withMessageContaining(
                        "616 MB free for 500 MB more: the limit is 100000000 (resource_budget.disk.min_free)");

        probe.disk = 99 * MB;
        assertThatIOException()
                .isThrownBy(() -> guard.startFileJob(FILE, 0))
                .withMessageEndingWith("out.csv has 99 MB free: the limit is 100000000 (degradation.disk.emergency)");
        assertThat(guard.startFileJob(null, 0).level()).as("a pipe").isEqualTo(Degradation.NORMAL);
    }

    @Test
    void aWriteStopsBeforeItTakesTheMinimum() throws IOException {
        probe.disk = 300 * MB;
        OutputStream out = guard.startFileJob(FILE, 0).watch(disk);
        byte[] piece = new byte[8192];

        assertThatIOException()
                .isThrownBy(() -> {
                    while (probe.disk > 0) {
                        out.write(piece);
                    }
                })
                .withMessageContaining("resource_budget.disk.reserve");
        assertThat(probe.disk).isBetween(114 * MB, 117 * MB);
    }

    @Test
    void anEmergencyOfMemoryStopsItThoughNobodyElseTakesReadings() throws IOException {
        OutputStream out = guard.startFileJob(null, 0).watch(disk);
        probe.collected(990, 0);
        probe.pass(ResourceGuard.INTERVAL);

        assertThatIOException()
                .isThrownBy(() -> out.write(new byte[1 << 20]))
                .withMessageContaining("990 MB of 1000 MB: the limit is 95% (degradation.memory.emergency)");
        assertThat(probe.disk).isEqualTo(2000 * MB);
    }
}
