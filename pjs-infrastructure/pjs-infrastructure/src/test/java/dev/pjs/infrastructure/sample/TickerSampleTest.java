package dev.pjs.infrastructure.sample;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TickerSampleTest {
    private static final long SECOND = 1_800_000_000;

    @Test
    void aVersionDependsOnTheTimeAlone() {
        assertThat(new TickerSample(SECOND).generate()).isEqualTo(new TickerSample(SECOND).generate());
    }

    @Test
    void aFewPricesChangeEachSecond() throws IOException {
        JsonNode before = pricesAt(SECOND);
        JsonNode after = pricesAt(SECOND + 1);

        assertThat(IntStream.range(0, before.size()).filter(i -> !before.get(i).equals(after.get(i))))
                .hasSizeBetween(1, 20);
    }

    private static JsonNode pricesAt(long second) throws IOException {
        return new ObjectMapper().readTree(new TickerSample(second).generate()).get("prices");
    }
}
