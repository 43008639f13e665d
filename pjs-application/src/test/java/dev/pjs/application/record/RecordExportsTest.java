package dev.pjs.application.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Degradation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** Exports under the resource guard. */
class RecordExportsTest {
    private static final long HEAP = 1L << 30;
    private static final Settings ONE_AT_A_TIME = Settings.DEFAULTS.with(Setting.MAX_EXPORTS, "1");

    private final FakeProbe machine = new FakeProbe();
    private final ResourceGuard guard = new ResourceGuard(ONE_AT_A_TIME, machine, Clock.systemUTC());
    private final RecordExports exports = new RecordExports(guard, ONE_AT_A_TIME);
    private final Source source = new Source();

    @Test
    void batchesAreReservedAndShrinkAndThenExportsAreRefused() throws Exception {
        assertThat(export()).isEqualTo("batch 1000, reserved 1000");
        fillUntil(Degradation.REDUCED);
        assertThat(export()).isEqualTo("batch 500, reserved 500");
        assertThat(guard.reservedBytes()).isZero();
        fillUntil(Degradation.MINIMAL);

        assertThatThrownBy(this::export).isInstanceOf(Problem.class).hasMessageContaining("no large upload or export");
        assertThat(source.closed).isTrue();
    }

    private void fillUntil(Degradation level) {
        while (guard.level() != level) {
            assertThat(machine.live).isLessThan(HEAP);
            machine.live += HEAP / 100;
            guard.sample();
        }
    }

    private String export() throws Exception {
        Semaphore ready = new Semaphore(0);
        ByteBuffer text = ByteBuffer.allocate(100);
        try (ByteSource body = exports.start(source, new BatchSizeFormat()).get()) {
            body.onReady(ready::release);
            for (int count; (count = body.poll(text)) != ByteSource.END; ) {
                ready.acquire(count == 0 ? 1 : 0);
            }
        }
        return StandardCharsets.UTF_8.decode(text.flip()).toString();
    }

    /** Writes what it is allowed. */
    private final class BatchSizeFormat implements RecordFormat {
        @Override
        public String name() {
            return "telling";
        }

        @Override
        public String mediaType() {
            return "text/plain";
        }

        @Override
        public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
            out.write(("batch " + options.batchBytes(1000) + ", reserved " + guard.reservedBytes())
                    .getBytes(StandardCharsets.UTF_8));
            return null;
        }
    }

    private static final class Source implements RecordSource {
        volatile boolean closed;

        @Override
        public List<RecordFormat> formats() {
            return List.of();
        }

        @Override
        public RecordCounts writeTo(OutputStream out, RecordFormat format) throws IOException {
            format.open(out, WriterOptions.DEFAULT);
            return new RecordCounts(0, 0);
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    private static final class FakeProbe implements ResourceProbe {
        long live;

        @Override
        public Memory memory() {
            return new Memory(live, live, live, 0, HEAP, HEAP, 4 * HEAP);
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
}
