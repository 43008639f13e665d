package dev.pjs.frame;

import static dev.pjs.testing.Streams.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.Needs;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import io.fabric8.zjsonpatch.JsonPatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The json-patch encoding, received by an ordinary RFC 6902 library. */
class JsonPatchTest {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    @Property(seed = "1", tries = 600, shrinking = ShrinkingMode.OFF)
    void aLibraryRebuildsAnyDocumentAndWhatIsDoneIsWhole(@ForAll long seed) throws IOException {
        RandomJson source = new RandomJson(seed);
        String json = source.document(source.random().nextInt(4) == 0);
        int frameBytes = 1024 << source.random().nextInt(3);
        Plan plan = builder(source.rules())
                .frameBytes(frameBytes)
                .strategy(source.random().nextBoolean() ? PriorityStrategy.flat() : PriorityStrategy.auto())
                .build()
                .plan(json.getBytes(UTF_8));
        JsonNode whole = JSON.readTree(json);

        JsonNode held = null;
        Priority before = Priority.MAX;
        for (Frame frame : plan) {
            JsonNode fields = JSON.readTree(frame.toByteArray());
            held = apply(fields, held);
            for (JsonNode done : fields.path("done")) {
                assertThat((Object) held.at(done.asText())).as("D2").isEqualTo(whole.at(done.asText()));
            }
            if (frame.type() == Frame.Type.PATCH) {
                assertThat(frame.priority().value()).as("P3").isLessThanOrEqualTo(before.value());
                before = frame.priority();
                Node ops = Document.of(frame.toByteArray()).root().member("ops");
                boolean oneLeaf = ops.childCount() == 1
                        && !ops.firstChild().member("value").hasChildren();
                assertThat(oneLeaf || ops.size() <= frameBytes).as("F5").isTrue();
            }
        }

        assertThat((Object) held).isEqualTo(whole);
    }

    @Property(seed = "2", tries = 200, shrinking = ShrinkingMode.OFF)
    void aMinimumPriorityGivesWhatPlainFramesGiveAndTheRestCanBeFetched(@ForAll long seed) throws IOException {
        RandomJson source = new RandomJson(seed);
        byte[] json = source.document(false).getBytes(UTF_8);
        Pjs.Builder pjs = builder(source.rules());
        Plan plan = pjs.build().plan(json);
        Plan plain = pjs.encoding(Encoding.PLAIN).build().plan(json);
        Priority least = new Priority(source.random().nextInt(110));
        Plan first = plan.minPriority(least);

        assertThat((Object) rebuild(first)).isEqualTo(JSON.readTree(Streams.rebuild(plain.minPriority(least))));
        List<String> received = new ArrayList<>(lines(first).subList(0, first.lastSeq()));
        received.addAll(lines(plan.after(new ResumePoint(plan.id(), first.lastSeq() - 1))));
        assertThat(received).as("R3").isEqualTo(lines(plan));
        assertThat(plan.id()).as("R2").isNotEqualTo(plain.id());
        assertThat(plan.after(new ResumePoint(plain.id(), 0)).firstSeq()).isZero();
    }

    @Test
    void everyCorpusDocumentComesBack() throws IOException {
        try (Stream<Path> files = Files.list(Needs.outsideData("data/corpus"))) {
            List<Path> documents =
                    files.filter(file -> file.toString().endsWith(".json")).toList();
            assertThat(documents).isNotEmpty();
            for (Path file : documents) {
                Plan plan = Pjs.builder().encoding(Encoding.JSON_PATCH).build().plan(Files.readAllBytes(file));
                assertThat(rebuild(plan).equals(JSON.readTree(file.toFile())))
                        .as(file.toString())
                        .isTrue();
            }
        }
    }

    @Test
    void thePageShowsTheFramesThatAreSent() throws IOException {
        String page = Files.readString(Needs.PROJECT.resolve("docs/json-patch.md"));
        String json = "{\"id\":7,\"items\":[{\"name\":\"Lamp\",\"price\":19.90},{\"name\":\"Desk\",\"price\":120}]}";

        assertThat(page)
                .contains(json)
                .contains(String.join("\n", lines(plan(json, "$.id=critical", "$.items[*].name=high"))));
    }

    @Test
    void namesAreEscapedAndNullsAndSpellingsKept() {
        String json = "{\"x\\/y~z\":null,\"\":1e400,\"-\":-0.0,\"k\":1,\"\\u006b\":19.90}";

        assertThat(lines(plan(json)).get(1))
                .contains("\"ops\":[{\"op\":\"add\",\"path\":\"/x~1y~0z\",\"value\":null},"
                        + "{\"op\":\"add\",\"path\":\"/\",\"value\":1e400},"
                        + "{\"op\":\"add\",\"path\":\"/-\",\"value\":-0.0},"
                        + "{\"op\":\"add\",\"path\":\"/k\",\"value\":19.90}]");
    }

    @Test
    void aLongStringTravelsWholeInAFrameOfItsOwn() throws IOException {
        String text = '"' + "語🧭\\n".repeat(2000) + '"';

        assertThat(lines(plan("[1," + text + ",2]")).get(2))
                .endsWith("\"ops\":[{\"op\":\"add\",\"path\":\"/1\",\"value\":" + text + "}]}");
        assertThat(lines(plan(text)).get(1))
                .endsWith("\"ops\":[{\"op\":\"replace\",\"path\":\"\",\"value\":" + text + "}],\"done\":[\"\"]}");
        assertThat((Object) rebuild(plan(text))).isEqualTo(JSON.readTree(text));
    }

    @Test
    void thePlanDoesNotGrowWithTheNumberOfOperations() {
        Plan plan = Pjs.builder()
                .encoding(Encoding.JSON_PATCH)
                .build()
                .plan(Streams.array(1_000_000, i -> 0).getBytes(UTF_8));

        assertThat(plan.footprint()).isLessThan(plan.document().size() / 4);
    }

    @Test
    void aHugeNameAboveManyValuesIsRefused() {
        String json = "{\"" + "n".repeat(100_000) + "\":" + Streams.array(1000, i -> i) + "}";

        assertThatThrownBy(() -> plan(json))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("plan size");
    }

    @Test
    void theReassemblerSaysWhatTheseFramesAre() {
        assertThatThrownBy(() -> Streams.rebuild(plan("{\"a\":1}")))
                .isInstanceOf(ProtocolException.class)
                .hasMessageContainingAll("frame 1", "json-patch", "RFC 6902");
    }

    @Test
    void anUnknownEncodingIsRefusedWithTheChoices() {
        assertThatThrownBy(() -> Encoding.named("xml"))
                .hasMessage("encoding: 'xml' (expected one of plain, packed, json-patch)");
    }

    private static Pjs.Builder builder(List<String> rules) {
        Pjs.Builder pjs = Pjs.builder().encoding(Encoding.JSON_PATCH).frameBytes(1024);
        rules.forEach(pjs::rule);
        return pjs;
    }

    private static Plan plan(String json, String... rules) {
        return builder(List.of(rules)).strategy(PriorityStrategy.flat()).build().plan(json.getBytes(UTF_8));
    }

    private static JsonNode rebuild(Plan plan) throws IOException {
        JsonNode held = null;
        for (Frame frame : plan) {
            held = apply(JSON.readTree(frame.toByteArray()), held);
        }
        return held;
    }

    private static JsonNode apply(JsonNode frame, JsonNode held) {
        return switch (frame.get("type").asText()) {
            case "skeleton" -> frame.get("data");
            case "patch" -> JsonPatch.apply(frame.get("ops"), held);
            default -> held;
        };
    }
}
