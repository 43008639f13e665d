package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.rebuild;
import static dev.pjs.testing.Streams.receive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import java.io.ByteArrayInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Documents of the kinds that have tripped similar software. */
class AwkwardDocumentsTest {

    private static void assertTravels(String json, String... rules) {
        Plan plan = flat(json, rules);
        ProtocolModel.check(json, List.of(rules), true, 1024, lines(plan));
        assertThat(rebuild(plan)).isEqualTo(json);
    }

    @Test
    void anUrgentArrayInsideALowObjectSendsEachNumberOnce() {
        assertTravels("{\"log\":{\"ids\":" + array(2500, i -> i + 1) + "}}", "$.log=0", "$.log.ids=255");
    }

    @ParameterizedTest
    @ValueSource(strings = {"['v1.2']", "['']", "['a[0]']", "['x/y~z']", ".v1['2']", ".v1.2"})
    void aRuleCanSelectAnyName(String steps) {
        String json = "{\"v1.2\":7,\"\":\"e\",\"a[0]\":true,\"x/y~z\":[1],\"v1\":{\"2\":8}}";

        assertTravels(json, "$" + steps + "=100");
        assertThat(lines(flat(json, "$" + steps + "=100")).get(1)).contains("\"priority\":100");
    }

    @Test
    void noPlaceholderEverStandsInForAValue() {
        String json = "{\"balance\":250,\"blocked\":true,\"note\":null,\"tags\":[]}";
        Reassembler receiver = new Reassembler();

        for (Frame frame : flat(json, "$.blocked=high", "$.note=low")) {
            receiver.accept(frame);
            assertThat(receiver.get("/balance").map(JsonData::toString).orElse("250"))
                    .isEqualTo("250");
            assertThat(receiver.get("/blocked").map(JsonData::toString).orElse("true"))
                    .isEqualTo("true");
            assertThat(receiver.status("/tags")).isEqualTo(Status.FINAL);
            assertThat(receiver.status("/note")).isEqualTo(frame.seq() < 3 ? Status.LOADING : Status.FINAL);
        }

        assertThat(receiver.get("/note")).contains(new JsonData.JsonNull());
    }

    @Test
    void namesThatLookLikeIndexesStayMembers() {
        assertTravels(
                "{\"byYear\":{\"2\":\"x\",\"02\":\"y\"},\"list\":[0,0,\"x\"]}", "$.byYear['02']=80", "$.list[2]=80");
        assertTravels("{\"x\":1,\"5\":2,\"02\":3,\"y\":4}", "$.x=10");
        assertTravels("{\"02\":1,\"5\":2,\"y\":4}", "$['02']=10");
    }

    @Test
    void numbersKeepTheirSpelling() {
        String json = "[9007199254740993,19.90,1e400,-0.0]";

        assertThat(lines(auto(json)).get(1)).contains(json);
        assertThat(rebuild(auto(json))).isEqualTo(json);
        assertThat(receive(lines(auto(json))).get("").orElseThrow()).hasToString(json);
    }

    @ParameterizedTest
    @ValueSource(strings = {"🧭，", "\\ud83e\\udded\\uff0c", "\\ud83e", "\\\\\\\\\\\\\\\\ud83e\\udded"})
    void aCutNeverFallsInsideACharacter(String awkward) {
        for (int letters = 995; letters < 1030; letters++) {
            String text = '"' + "a".repeat(letters) + awkward + "a".repeat(1005) + awkward.repeat(4) + '"';
            assertTravels(text);
            assertTravels("{\"k\":" + text + "}");
        }
    }

    @Test
    void aRepeatedNameTakesItsLastValue() {
        String json = "{\"k\":[1,2],\"\\u006b\":{\"z\":0}}";

        assertThat(JsonData.parse(rebuild(flat(json, "$.k[0]=high", "$.k.z=low"))))
                .hasToString("{\"k\":{\"z\":0}}");
        assertThat(rebuild(flat(json, "$.k[0]=high"))).isEqualTo("{\"k\":{\"z\":0}}");
    }

    @Test
    void lineSeparatorsNeverSplitAFrame() {
        Plan plan = auto("{\r\n  \"a\u2028\": \"x\u2028y\u2029z\u0085\"\r\n}\r\n");

        assertThat(lines(plan)).allSatisfy(line -> assertThat(line).doesNotContainPattern("\\R"));
        assertThat(receive(lines(plan)).get("/a\u2028")).contains(new JsonData.JsonString("x\u2028y\u2029z\u0085"));
    }

    @Test
    void theNestingLimitCountsRealLevelsAtEveryEntryPoint() {
        Limits limits = Limits.DEFAULT.withMaxDepth(8);
        Pjs pjs = Pjs.builder().limits(limits).build();
        String eight = "[".repeat(8) + '"' + "[".repeat(40) + '"' + "]".repeat(8);
        byte[] nine = ("[" + eight + "]").getBytes(UTF_8);
        Reassembler receiver = new Reassembler(limits);

        pjs.plan(eight.getBytes(UTF_8)).forEach(receiver::accept);

        assertThat(receiver.document()).hasToString(eight);
        assertThatThrownBy(() -> pjs.plan(nine)).hasMessageEndingWith("the limit is 8 (max_depth)");
        assertThatThrownBy(() -> pjs.plan(new ByteArrayInputStream(nine))).isInstanceOf(LimitExceededException.class);
        assertThatThrownBy(() -> pjs.plan(Document.of(nine))).isInstanceOf(LimitExceededException.class);
        assertThatThrownBy(() -> Pjs.of().plan(nine).forEach(receiver::accept))
                .isInstanceOf(LimitExceededException.class);
    }

    @Test
    void anyRootCompletesOnceWithItsValue() {
        for (String json : List.of("{}", "[]", "null", "0", "\"\"", '"' + "long ".repeat(1 << 20) + '"')) {
            assertThat(lines(auto(json)))
                    .filteredOn(line -> line.startsWith("{\"type\":\"complete\""))
                    .hasSize(1);
            assertThat(rebuild(auto(json))).isEqualTo(json);
        }
    }

    @Test
    void theNumberOfFramesFollowsBytesNotValues() {
        String json = array(20_000, i -> "{\"id\":" + i + ",\"ok\":true,\"tag\":\"t\"}");
        int fullFrames = json.length() / Plan.DEFAULT_FRAME_BYTES;

        assertThat(auto(json)).hasSizeBetween(fullFrames, fullFrames + 5);
        assertThat(auto(json, "$[*].id=high", "$[*].tag=low")).hasSizeBetween(fullFrames, fullFrames * 2);
    }
}
