package dev.pjs.bench.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.bench.ChildServer;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import dev.pjs.frame.Frame;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;

class LinkBenchmarkTest {
    private static final String SHOP =
            "{\"rows\":[{\"name\":\"a\",\"notes\":[1]},{\"name\":\"b\"}],\"total\":2,\"log\":[7]}";
    private static final String[] RULES = {"$.total=critical", "$.rows[0]=high", "$..notes=low"};

    /** The only bounds on time are those that no machine, however slow, can break: nothing outruns the link. */
    @Test
    void allContendersLoadFromTheRealServerAndAWrongDocumentFailsTheRun() throws Exception {
        Workload people = SyntheticDocuments.people(300);
        Workload other = new Workload(people.name, SyntheticDocuments.people(301).json, people.rules);
        LinkProfile wire = new LinkProfile(2_000_000, Duration.ofMillis(20));

        try (ChildServer server = ChildServer.serving(List.of(people))) {
            LinkResult outcome = new LinkBenchmark(server, List.of(new FirstScreenScenario(people)))
                    .run(wire, 1)
                    .get(0);

            for (ResponseReader reader : ResponseReader.values()) {
                Timing timing = outcome.of(reader);
                assertThat(timing.bytes()).isBetween(5000.0, people.json.length / 2.0);
                assertThat(timing.firstScreen()).isBetween(0.020, timing.whole());
                assertThat(timing.whole()).isGreaterThan(0.020 + timing.bytes() * 8 / wire.bitsPerSecond());
            }
            assertThatThrownBy(() -> new LinkBenchmark(server, List.of(new FirstScreenScenario(other)))
                            .run(LinkProfile.UNTHROTTLED, 1))
                    .hasMessage("people.json did not arrive as it was sent");
        }
    }

    @Test
    void aStreamingParserNeedsTheTextUpToTheLastUrgentValue() throws IOException {
        assertThat(scenario(RULES).firstScreenEnd()).isEqualTo(SHOP.indexOf(",\"log\""));
        assertThat(scenario("$.rows[0]=high", "$..notes=low").firstScreenEnd()).isEqualTo(SHOP.indexOf(",\"notes\""));
        assertThatThrownBy(() -> scenario("$.log=low")).hasMessageContaining("has no first screen");
    }

    @Test
    void pjsNeedsTheFrameWithTheLastUrgentValue() throws IOException {
        assertThat(scenario(RULES).frameOfFirstScreen(framesOf(SHOP))).isEqualTo(2);
        assertThatThrownBy(() -> scenario(RULES).frameOfFirstScreen(framesOf(SHOP.replace("\"a\"", "\"x\""))))
                .hasMessageContaining("wrong value at /rows/0/name");
    }

    @Test
    void theTableAndTheChartShowTheFiguresAndKeepNamesText() throws Exception {
        LinkResult outcome = new LinkResult(
                "<b>&", new Timing(4, 4, 800_000), new Timing(1, 4, 800_000), new Timing(0.2, 4.1, 810_000));
        LinkReport report = new LinkReport(LinkProfile.SLOW, List.of(outcome));

        assertThat(report.toString()).contains("1.6 Mbit/s, 150 ms", "**20.0x**", " 5.0x", "**+2.5%**");
        assertThat(report.disturbed()).isEmpty();
        assertThat(new LinkReport(LinkProfile.FAST, List.of(outcome)).disturbed())
                .containsExactly("<b>&");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(new ByteArrayInputStream(
                                Chart.of(List.of(report)).getBytes(UTF_8)))
                        .getDocumentElement()
                        .getTextContent())
                .contains("<b>&", "800 KB", "4.00", "1.00", "0.20");
    }

    private static FirstScreenScenario scenario(String... rules) throws IOException {
        return new FirstScreenScenario(
                new Workload("shop.json", SHOP.getBytes(UTF_8), Rule.parseLines(String.join("\n", rules))));
    }

    private static List<Frame> framesOf(String json) {
        List<Frame> frames = new ArrayList<>();
        Pjs.builder()
                .rules(Rule.parseLines(String.join("\n", RULES)))
                .strategy(PriorityStrategy.flat())
                .build()
                .plan(json.getBytes(UTF_8))
                .forEach(frames::add);
        return frames;
    }
}
