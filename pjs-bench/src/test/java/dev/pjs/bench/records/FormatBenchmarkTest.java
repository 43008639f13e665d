package dev.pjs.bench.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.infrastructure.record.Records;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class FormatBenchmarkTest {

    @Test
    void everyFormatAndItsLoopWriteTheSameRows() throws IOException {
        assertThat(Records.read(Orders.json(1)).inferSchema()).isEqualTo(Orders.SCHEMA);
        assertThat(FormatBenchmark.LOOPS)
                .allSatisfy(
                        loop -> assertThatCode(new FormatBenchmark(loop)::check).doesNotThrowAnyException());
    }

    @Test
    void aLoopThatWritesSomethingElseIsCaught() {
        assertThatThrownBy(new FormatBenchmark(new JsonLoop("csv"))::check)
                .hasMessageContaining("does not hold the rows");
    }
}
