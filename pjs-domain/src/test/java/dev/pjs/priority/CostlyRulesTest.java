package dev.pjs.priority;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.testing.Streams;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The most rules that a request may have, of the costliest kinds, cost a bounded amount for each byte of any document. The
 * measure is what planning allocates, since every step onto a value does, and a loaded machine does not change it.
 */
class CostlyRulesTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Visiting every value once for each rule, or for each of its ancestors, would take thousands. */
    private static final long MAX_PER_BYTE = 400;

    private static final List<Document> DOCUMENTS = List.of(
            Document.of(Streams.array(40_000, i -> "[1,2]")),
            Document.of("{"
                    + String.join(
                            ",",
                            IntStream.range(0, 15_000)
                                    .mapToObj(i -> "\"k" + i + "\":{\"a\":1}")
                                    .toList()) + "}"),
            Document.of(Streams.array(40, i -> "{\"b\":1,\"a\":".repeat(510) + 1 + "}".repeat(510))),
            Document.of(Streams.array(120, i -> "[1,".repeat(510) + 1 + "]".repeat(510))),
            Document.of("{\"a\":".repeat(509) + Streams.array(40_000, i -> "[1,2]") + "}".repeat(509)));

    private static String selector(String kind, int i) {
        return switch (kind) {
            case "names" -> "$..k" + i;
            case "chains" -> "$" + "..a".repeat(i % 20 + 1);
            case "gaps" -> "$..a" + ".*".repeat(i % 16) + "..b";
            case "slices" -> "$..[" + i + ":" + (i + 1 + i % 3) + "]";
            case "long paths" -> "$" + ".a".repeat(i + 200);
            default -> "$..*" + "[0]".repeat(i % 8);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"names", "chains", "gaps", "slices", "long paths", "wildcards"})
    void onDeepAndWideDocuments(String kind) {
        List<Rule> rules = IntStream.range(0, 256)
                .mapToObj(i -> Rule.parse(selector(kind, i) + "=" + (i % 250 + 1)))
                .toList();
        for (Document document : DOCUMENTS) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            Plan.of(document, rules, PriorityStrategy.named("auto"), Plan.DEFAULT_FRAME_BYTES);

            assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isBetween(1L, MAX_PER_BYTE * document.size());
        }
    }
}
