package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.object;
import static dev.pjs.testing.Streams.rebuild;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Rule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanTest {
    private static final String SHOP =
            "{\"id\":7,\"items\":[{\"name\":\"Lamp\",\"reviews\":[\"ok\"],\"price\":19.90},{\"name\":\"Desk\",\"price\":120}]}";

    private final Plan plan = flat(SHOP, "$.id=critical", "$.items[*].name=high", "$.items[*].reviews=low");

    @Test
    void writesTheExampleOfTheProtocolPage() {
        assertThat(String.join("\n", lines(plan))).isEqualTo("""
                {"type":"skeleton","v":1,"seq":0,"priority":255,"id":"ID","data":{"items":[]},"lengths":{"/items":2}}
                {"type":"patch","seq":1,"priority":100,"path":"","data":{"id":7,"items":null}}
                {"type":"patch","seq":2,"priority":80,"path":"/items","data":[{"name":"Lamp"},{"name":"Desk"}],"pending":"Aw"}
                {"type":"patch","seq":3,"priority":50,"path":"/items","data":[{"price":19.90},{"price":120}],"pending":"AQ"}
                {"type":"patch","seq":4,"priority":25,"path":"/items/0","data":{"reviews":["ok"],"price":null},"done":[""]}
                {"type":"complete","seq":5}""".replace("ID", plan.id()));
    }

    @Test
    void r1_aMinimumPriorityOrAMaximumCutsTheSameSequenceShort() {
        List<String> cut = new ArrayList<>(lines(plan).subList(0, 3));
        cut.add("{\"type\":\"complete\",\"seq\":3,\"partial\":true}");

        assertThat(lines(plan.minPriority(Priority.HIGH))).isEqualTo(cut);
        assertThat(lines(plan.maxPatches(2))).isEqualTo(cut);
        assertThat(lines(plan.maxPatches(4).minPriority(Priority.LOW))).isEqualTo(lines(plan));
    }

    @Test
    void r2_theIdChangesWithTheFramesAndOnlyWithThem() {
        String rows = array(400, i -> i);

        assertThat(List.of(
                        flat(rows).id(),
                        flat(rows.replace("399", "398")).id(),
                        flat(rows, "$[0]=high").id(),
                        flat(rows, "$[0]=81").id(),
                        auto(rows).id(),
                        auto(rows, "$=50").id()))
                .doesNotHaveDuplicates();
        assertThat(flat(" " + rows, "$.nothing=high").id()).isEqualTo(flat(rows).id());
    }

    @Test
    void r3_resumesAfterAFrameOrStartsAgain() {
        assertThat(lines(plan.after(new ResumePoint(plan.id(), 2))))
                .isEqualTo(lines(plan).subList(3, 6));
        assertThat(lines(plan.after(new ResumePoint(plan.id(), 4))))
                .containsExactly("{\"type\":\"complete\",\"seq\":5}");
        assertThat(lines(plan.after(ResumePoint.parse("older:2")))).isEqualTo(lines(plan));
        assertThatThrownBy(() -> plan.after(new ResumePoint(plan.id(), 5))).hasMessageContaining("last patch is 4");
        assertThatThrownBy(() -> ResumePoint.parse("7")).hasMessageContaining("expected ID:SEQ");
    }

    @Test
    void f6_theSkeletonGivesTheLengthsOfLargeNestedArrays() {
        Plan nested = auto("{\"data\":{\"small\":[1],\"items\":" + array(900, i -> i) + "}}");

        assertThat(lines(nested).get(0))
                .endsWith("\"data\":{\"data\":{\"items\":[]}},\"lengths\":{\"/data/items\":900}}");
    }

    @Test
    void f5_aNameOrNumberThatIsTooLongByItselfStillTravels() {
        String json =
                "{\"" + "n".repeat(3000) + "\":{\"a\":\"" + "t".repeat(3000) + "\"},\"b\":" + "7".repeat(3000) + "}";

        assertThat(rebuild(flat(json, "$.b=high"))).isEqualTo(json);
    }

    @Test
    void flushesEachLineAsItIsWritten() throws IOException {
        List<String> flushed = new ArrayList<>();

        plan.writeTo(new ByteArrayOutputStream() {
            @Override
            public void flush() {
                flushed.add(toString(UTF_8));
                reset();
            }
        });

        assertThat(flushed)
                .isEqualTo(lines(plan).stream().map(line -> line + "\n").toList());
    }

    @Test
    void namesTheRulesThatSelectNothing() {
        assertThat(flat(SHOP, "$.id=high", "$.item=high", "$.id=low", "$.items[2]=low")
                        .unusedRules())
                .containsExactly(Rule.parse("$.item=high"), Rule.parse("$.items[2]=low"));
    }

    @Test
    void manyReadersShareOnePlan() {
        String json = array(3000, i -> "{\"a\":" + i + ",\"b\":[" + i + "]}");
        Plan shared = flat(json, "$[*].b=low");

        assertThat(IntStream.range(0, 16).parallel().mapToObj(i -> rebuild(shared)))
                .containsOnly(json);
    }

    @Test
    void theDeepestDocumentNeedsNoStack() throws Exception {
        Limits limits = Limits.DEFAULT.withMaxDepth(4000);
        String json = "{\"a\":[".repeat(2000) + "1" + "],\"b\":2}".repeat(2000);
        FutureTask<List<String>> results = new FutureTask<>(() -> {
            Reassembler receiver = new Reassembler(limits);
            Plan deep = Pjs.builder()
                    .limits(limits)
                    .rule("$..b=high")
                    .frameBytes(1024)
                    .build()
                    .plan(json.getBytes(UTF_8));
            deep.forEach(receiver::accept);
            JsonData tree = receiver.get("").orElseThrow();
            assertThat(tree).isEqualTo(JsonData.of(deep.document().root()));
            return List.of(
                    receiver.document().toString(),
                    tree.toString(),
                    deep.document().withoutDuplicateNames().toString());
        });

        new Thread(null, results, "small stack", 200 << 10).start();

        assertThat(results.get()).containsOnly(json);
    }

    @Test
    void refusesAPlanWhosePathsWouldDwarfItsDocument() {
        String json = "{\"" + "n".repeat(200_000) + "\":" + array(100_000, i -> i) + "}";

        assertThatThrownBy(() -> flat(json))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("larger frames");
    }

    @Test
    void aPlannedDocumentHoldsLittleMoreThanItsBytes() {
        String json = object(
                5000, i -> "\"user" + i + "\":{\"name\":\"Name " + i + "\",\"bio\":\"" + "x".repeat(i % 150) + "\"}");
        Plan users = auto(json.replace(",", ",\n        "), "$.*.name=high");

        assertThat(users.footprint() + users.document().footprint())
                .isBetween((long) json.length(), json.length() * 3L / 2);
    }

    @Test
    void refusesAFrameSizeOutOfRange() {
        assertThatThrownBy(() -> Pjs.builder().frameBytes(1023))
                .hasMessage("frame_bytes: 1023 (expected 1024 to 1048576)");
        assertThatThrownBy(() -> Pjs.builder().frameBytes((1 << 20) + 1)).isInstanceOf(IllegalArgumentException.class);
    }
}
