package dev.pjs.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class EngineReportTest {

    @Test
    void aRatioIsTheGeometricMeanOfMedians() throws IOException {
        List<EngineReport.Subject> subjects =
                List.of(new EngineReport.Subject("a", 1000, false), new EngineReport.Subject("b", 2000, false));
        double[] threeRounds = {100, 200, 100, 800, /* a disturbed round */ 9000, 1, 9000, 1, 100, 200, 100, 800};

        EngineReport report = new EngineReport(subjects, List.of(Contender.INDEX, Contender.JACKSON_TREE), threeRounds);

        assertThat(report.toJson("swar"))
                .contains("\"ratios\":{\"index_vs_jackson_tree\":4.0}", "\"index\":{\"a\":10000,\"b\":20000}");
    }

    @Test
    void everyContenderRunsOnASample() throws Exception {
        Workload shop = Workload.load("", "shop.json");

        for (Contender contender : EngineBenchmark.contenders()) {
            if (contender != Contender.SIMDJSON_JAVA) { // it needs the vector module
                assertThat(contender.prepare(shop).call()).isNotIn(null, false);
            }
        }
    }
}
