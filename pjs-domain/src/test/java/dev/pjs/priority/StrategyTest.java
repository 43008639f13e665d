package dev.pjs.priority;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.object;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.testing.Streams;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrategyTest {
    private static final String ROWS =
            array(2000, i -> "{\"id\":" + i + ",\"name\":\"Row " + i + "\",\"log\":[\"a\"]}");
    private static final String PAGE = "{\"items\":" + ROWS
            + ",\"byKey\":" + object(900, i -> "\"k" + i + "\":{\"size\":" + i + "}")
            + ",\"catalog\":" + ROWS + ",\"AuditLOGS\":" + ROWS + ",\"order_history\":" + ROWS + ",\"ANALYTICS\":"
            + ROWS
            + ",\"dEbUg\":{\"on\":1},\"series\":" + array(900, i -> i + 0.5) + ",\"outline\":"
            + array(300, i -> "[1.5,2.5]")
            + ",\"essay\":\"" + "Some words. ".repeat(200) + "\",\"image\":\"" + "iVBORw0K+/".repeat(200) + "\""
            + ",\"posts\":" + array(40, i -> "{\"title\":\"T\",\"body\":\"" + "Some words. ".repeat(300) + "\"}")
            + ",\"logLevel\":3,\"meta\":{\"total\":2000,\"errors\":[]},\"status\":\"ok\"}";

    /** The priority of the frame after which a value is all there. */
    private static int arrival(Plan plan, String pointer) {
        JsonData wanted = JsonData.of(plan.document().root()).at(pointer).orElseThrow();
        Reassembler receiver = new Reassembler();
        for (Frame frame : plan) {
            receiver.accept(frame);
            if (receiver.get(pointer).filter(wanted::equals).isPresent()) {
                return frame.priority().value();
            }
        }
        throw new AssertionError(pointer + " never arrived");
    }

    private static int bytesAt(Plan plan, int priority) {
        int bytes = 0;
        for (Frame frame : plan) {
            bytes += frame.priority().value() == priority ? frame.size() : 0;
        }
        return bytes;
    }

    @ParameterizedTest
    @CsvSource({
        "/status,90",
        "/meta,90",
        "/logLevel,90",
        "/items/0,70",
        "/byKey/k0,70",
        "/catalog/0,70",
        "/posts/0,70",
        "/items/1999,50",
        "/byKey/k899,50",
        "/posts/39/title,50",
        "/posts/39/body,25",
        "/AuditLOGS/0,25",
        "/order_history/0,25",
        "/series/0,25",
        "/outline/0,25",
        "/essay,25",
        "/ANALYTICS/0,10",
        "/dEbUg,10",
        "/image,10"
    })
    void autoFindsTheFirstScreenAndTheBulk(String pointer, int priority) {
        assertThat(arrival(auto(PAGE), pointer)).isEqualTo(priority);
    }

    @Test
    void autoKeepsToItsBudgetsAndPrefersWellKnownNames() {
        String crowded = object(200, i -> "\"setting" + i + "\":\"" + "v".repeat(30) + "\"")
                .replace("}", ",\"rows\":" + ROWS + ",\"id\":7}");

        assertThat(bytesAt(auto(crowded), 90)).isBetween(1500, 2048);
        assertThat(arrival(auto(crowded), "/id")).isEqualTo(90);
        assertThat(bytesAt(auto(PAGE), 70)).isBetween(11 << 10, 13 << 10);
    }

    @Test
    void autoSendsASmallDocumentInOnePatch() {
        assertThat(auto("{\"a\":{\"b\":[1,2,3],\"c\":\"text\"},\"d\":[{\"e\":1}],\"debug\":true}"))
                .hasSize(3);
    }

    @Test
    void autoSendsTheFirstRowsEvenOfADocumentThatIsAllBulk() {
        Plan numbers = auto(array(9000, i -> i + 0.25));

        assertThat(arrival(numbers, "/0")).isEqualTo(70);
        assertThat(arrival(numbers, "/8999")).isEqualTo(25);
    }

    @Test
    void p1_aRuleOverridesTheStrategyForAllBelowIt() {
        Plan plan = auto(PAGE, "$.posts=high", "$.status=1", "$.status=2");

        assertThat(arrival(plan, "/posts/39/body")).isEqualTo(80);
        assertThat(arrival(plan, "/status")).isEqualTo(2);
        assertThat(arrival(plan, "/meta")).isEqualTo(90);
    }

    @Test
    void aUsersStrategyMarksInAnyOrderAndTheInnermostMarkWins() {
        String json = "{\"a\":{\"userId\":1,\"x\":2},\"b\":3,\"c\":4,\"d\":5}";
        PriorityStrategy strategy = (root, marker) -> {
            marker.mark(root.member("a").member("userId"), Priority.CRITICAL, "an id");
            marker.mark(root.member("b"), root.member("c"), Priority.HIGH, "a run");
            marker.mark(root.member("a"), root.member("b"), Priority.LOW, "an overlapping run");
        };

        Plan plan = Pjs.builder().strategy(strategy).build().plan(json.getBytes(UTF_8));

        assertThat(Streams.rebuild(plan)).isEqualTo(json);
        assertThat(new int[] {
                    arrival(plan, "/a/userId"), arrival(plan, "/a/x"), arrival(plan, "/c"), arrival(plan, "/d")
                })
                .containsExactly(100, 25, 80, 50);
    }

    @Test
    void anUpperStrategyWinsOnAndInsideItsMarksAndNowhereElse() {
        PriorityStrategy upper = (root, marker) -> {
            marker.mark(root.member("a"), Priority.LOW, "one");
            marker.mark(root.member("b"), root.member("d"), Priority.BACKGROUND, "a run");
        };
        PriorityStrategy lower = (root, marker) -> {
            marker.mark(root.member("a").member("x"), Priority.CRITICAL, "inside");
            marker.mark(root.member("a"), root.member("c"), Priority.CRITICAL, "across both");
            marker.mark(root.member("d"), root.member("e"), Priority.HIGH, "out of the run");
        };

        Plan plan = Pjs.builder()
                .strategy(upper.over(lower))
                .build()
                .plan(Document.of("{\"a\":{\"x\":1},\"b\":2,\"c\":3,\"d\":4,\"e\":5,\"f\":6}"));

        assertThat(Stream.of("/a/x", "/b", "/c", "/d", "/e", "/f").map(pointer -> arrival(plan, pointer)))
                .containsExactly(25, 10, 10, 10, 80, 50);
    }

    @Test
    void aMarkOnAnotherDocumentIsRefused() {
        Node foreign = Document.of("[1]").root();
        Pjs pjs = Pjs.builder()
                .strategy((root, marker) -> marker.mark(foreign, Priority.LOW, ""))
                .build();

        assertThatThrownBy(() -> pjs.plan(Document.of("[1]"))).hasMessageContaining("of this document");
    }
}
