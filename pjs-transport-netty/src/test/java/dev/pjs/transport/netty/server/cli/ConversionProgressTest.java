package dev.pjs.transport.netty.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.infrastructure.record.Progress;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ConversionProgressTest {

    @Test
    void drawsTenTimesASecondAndLeavesOnlyTheSum() {
        ByteArrayOutputStream terminal = new ByteArrayOutputStream();
        AtomicLong nanos = new AtomicLong();

        try (ConversionProgress counter = new ConversionProgress(new PrintStream(terminal, true, UTF_8), nanos::get)) {
            counter.show(new Progress(true, 1024, OptionalDouble.of(0.256)));
            counter.show(new Progress(true, 2048, OptionalDouble.of(0.5)));
            nanos.set(1_500_000_000);
            counter.show(new Progress(false, 3072, OptionalDouble.empty()));
            counter.printSummary(new RecordCounts(4000, 12_345), "a.csv");
        }

        assertThat(terminal.toString(UTF_8).split("\r\033\\[K", -1))
                .containsExactly(
                        "",
                        "scanning 25%, 1,024 rows",
                        "writing 3,072 rows",
                        "a.csv: 4,000 rows, 12,345 bytes, 1.5 s" + System.lineSeparator());
    }
}
